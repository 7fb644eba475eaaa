using DMimo.Formats.Results;

namespace DMimo.Host;

/// <summary>One UE's truth in its own clock and frame, interpolated linearly. It is absent outside its samples, and in a gap far longer than its usual one.</summary>
internal sealed class Trajectory
{
    private const double GapIntervals = 5;

    // Truth is usually printed with fewer digits than a step's time has.
    private const double RoundingS = 5.1e-4;

    private readonly double[] _timesS;
    private readonly Vec3[] _positionsM;
    private readonly double _longestGapS;

    public Trajectory(string ue, TruthSample[] samples)
    {
        (Ue, _timesS, _positionsM) = (ue, [.. samples.Select(sample => sample.TimeS)], [.. samples.Select(sample => sample.PositionM)]);
        double[] intervalsS = [.. _timesS.Zip(_timesS.Skip(1), (before, after) => after - before).Where(interval => interval > 0).Order()];
        _longestGapS = GapIntervals * intervalsS.ElementAtOrDefault(intervalsS.Length / 2);
    }

    public string Ue { get; }

    public (double First, double Last) SpanS => (_timesS[0], _timesS[^1]);

    public Vec3? At(double timeS)
    {
        int found = Array.BinarySearch(_timesS, timeS), after = Math.Min(found < 0 ? ~found : found, _timesS.Length - 1), before = Math.Max(after - 1, 0);
        double gapS = _timesS[after] - _timesS[before];
        if (timeS > _timesS[before] && timeS < _timesS[after] && gapS <= _longestGapS)
            return _positionsM[before] + (timeS - _timesS[before]) / gapS * (_positionsM[after] - _positionsM[before]);
        int nearest = Math.Abs(timeS - _timesS[before]) < Math.Abs(timeS - _timesS[after]) ? before : after;
        return Math.Abs(timeS - _timesS[nearest]) <= RoundingS ? _positionsM[nearest] : null;
    }
}
