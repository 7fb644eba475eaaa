namespace DMimo.Plugins.Simulator;

internal static class Route
{
    /// <summary>Where a walker is, and its velocity.</summary>
    public static (Vec3 PositionM, Vec3 VelocityMPerS) At(this WalkerSettings walker, double timeS)
    {
        IReadOnlyList<Vec3> corners = walker.WaypointsM;
        double lengthM = corners.Zip(corners.Skip(1), (from, to) => (to - from).Length).Sum();
        double signedM = lengthM > 0 ? Math.IEEERemainder(walker.SpeedMS * timeS, 2 * lengthM) : 0, restM = Math.Abs(signedM);
        for (int i = 1; i < corners.Count; i++)
        {
            Vec3 leg = corners[i] - corners[i - 1];
            if (restM < leg.Length)
                return (corners[i - 1] + restM * leg.Normalised(), double.CopySign(walker.SpeedMS, signedM) * leg.Normalised());
            restM -= leg.Length;
        }

        return (corners[^1], default);
    }
}
