using DMimo.Formats.Results;

namespace DMimo.Host;

/// <summary>Truth at any time, by linear interpolation. A UE is absent outside its samples, and in a gap far longer than its usual one.</summary>
internal sealed class Truth(string path, IEnumerable<TruthSample> samples)
{
    private const double GapIntervals = 5;

    // Truth is usually printed with fewer digits than a step's time has.
    private const double RoundingS = 5.1e-4;

    private readonly Trajectory[] _ues = [.. samples.GroupBy(sample => sample.Ue).OrderBy(ue => ue.Key, StringComparer.Ordinal).Select(ue => new Trajectory(ue.Key, [.. ue.OrderBy(sample => sample.TimeS)]))];

    public string Path => path;

    public static Truth Load(string path, TruthSettings settings) => new(path, TruthCsv.Read(path).Select(sample => sample with { TimeS = sample.TimeS + settings.TimeOffsetS }));

    public List<TruthSample> At(double timeS) => [.. _ues.Select(ue => ue.At(timeS)).OfType<TruthSample>()];

    private sealed class Trajectory
    {
        private readonly string _ue;
        private readonly double[] _timesS;
        private readonly Vec3[] _positionsM;
        private readonly double _longestGapS;

        public Trajectory(string ue, TruthSample[] samples)
        {
            (_ue, _timesS, _positionsM) = (ue, [.. samples.Select(sample => sample.TimeS)], [.. samples.Select(sample => sample.PositionM)]);
            double[] intervalsS = [.. _timesS.Zip(_timesS.Skip(1), (before, after) => after - before).Where(interval => interval > 0).Order()];
            _longestGapS = GapIntervals * intervalsS.ElementAtOrDefault(intervalsS.Length / 2);
        }

        public TruthSample? At(double timeS)
        {
            int found = Array.BinarySearch(_timesS, timeS), after = Math.Min(found < 0 ? ~found : found, _timesS.Length - 1), before = Math.Max(after - 1, 0);
            double gapS = _timesS[after] - _timesS[before];
            if (timeS > _timesS[before] && timeS < _timesS[after] && gapS <= _longestGapS)
                return new(timeS, _ue, _positionsM[before] + (timeS - _timesS[before]) / gapS * (_positionsM[after] - _positionsM[before]));
            int nearest = Math.Abs(timeS - _timesS[before]) < Math.Abs(timeS - _timesS[after]) ? before : after;
            return Math.Abs(timeS - _timesS[nearest]) <= RoundingS ? new(timeS, _ue, _positionsM[nearest]) : null;
        }
    }
}
