namespace DMimo.Plugins.Paths;

/// <summary>Notices from the range of a file's angles that they are radians.</summary>
internal sealed class AngleUnitCheck
{
    private const int LeastAngles = 10;

    private readonly double _turnRad = double.DegreesToRadians(Math.Tau + 0.01);
    private (int Count, double Largest) _theta;
    private (int Count, double Largest) _phi;

    public void Add(PathEstimate path)
    {
        _theta = path.ThetaRad is { } theta ? (_theta.Count + 1, Math.Max(_theta.Largest, theta)) : _theta;
        _phi = path.PhiRad is { } phi ? (_phi.Count + 1, Math.Max(_phi.Largest, Math.Abs(phi))) : _phi;
    }

    public void Finish(string path, WarningHandler warn)
    {
        bool[] areSmall = [.. new[] { _theta, _phi }.Where(angle => angle.Count >= LeastAngles)
            .Select(angle => angle.Largest is > 0 and var largest && largest <= _turnRad)];
        const string Cure = "These look like radians; give degrees, or name the columns theta_rad and phi_rad.";
        if (areSmall is [true, true])
            throw new InputException(path, "no theta_deg or phi_deg is above 2π", Cure);

        // A single angle is that small too if the UE stays near the boresight.
        if (areSmall is [true])
            warn("unit-doubtful", $"{path}: no angle is above 2π. {Cure}");
    }
}
