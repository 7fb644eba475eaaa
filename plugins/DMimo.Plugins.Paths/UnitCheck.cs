namespace DMimo.Plugins.Paths;

/// <summary>Notices from the range of a file's values that they are in another unit than their column says.</summary>
internal sealed class UnitCheck(Synchronisation synchronisation)
{
    // 300 km.
    private const double LongestDelayS = 1e-3;
    private const int LeastAngles = 10;

    private readonly double _turnRad = double.DegreesToRadians(Math.Tau + 0.01);
    private (int Count, double Largest) _theta;
    private (int Count, double Largest) _phi;
    private (double TimeS, double DelayS)? _firstOfStep;
    private double _largestDelayS;

    public void Add(double timeS, PathEstimate path, double delayOffsetS)
    {
        _theta = path.ThetaRad is { } theta ? (_theta.Count + 1, Math.Max(_theta.Largest, theta)) : _theta;
        _phi = path.PhiRad is { } phi ? (_phi.Count + 1, Math.Max(_phi.Largest, Math.Abs(phi))) : _phi;
        if (path.DelayS - delayOffsetS is not { } delayS || synchronisation == Synchronisation.None)
            return;

        // Where the UE's clock is free, only the differences within a step say anything.
        if (_firstOfStep?.TimeS != timeS)
            _firstOfStep = (timeS, synchronisation == Synchronisation.Ue ? 0 : delayS);
        _largestDelayS = Math.Max(_largestDelayS, Math.Abs(delayS - _firstOfStep.Value.DelayS));
    }

    public void Finish(string path, Action<string> warn)
    {
        if (_largestDelayS > LongestDelayS)
            throw new InputException(path, FormattableString.Invariant($"delay_s reaches {_largestDelayS:G4} s, or {_largestDelayS * Physics.LightSpeedMPerS / 1000:G3} km"), "These look like ns or µs; give seconds, or name the column delay_ns or delay_us.");
        bool[] areSmall = [.. new[] { _theta, _phi }.Where(angle => angle.Count >= LeastAngles).Select(angle => angle.Largest is > 0 and var largest && largest <= _turnRad)];
        const string Cure = "These look like radians; give degrees, or name the columns theta_rad and phi_rad.";
        if (areSmall is [true, true])
            throw new InputException(path, "no theta_deg or phi_deg is above 2π", Cure);

        // A single angle is that small too if the UE stays near the boresight.
        if (areSmall is [true])
            warn($"{path}: no angle is above 2π. {Cure}");
    }
}
