using DMimo.Dsp;

namespace DMimo.Plugins.Fusion;

/// <summary>
/// A wall's image, or a scatterer, is as consistent across the APs as the UE itself. But it arrives later at every one of
/// them, which no second UE among the APs does, and it has lost power on the way.
/// </summary>
internal static class EchoRule
{
    public static bool IsEcho(Cluster cluster, Cluster source, Synchronisation synchronisation, bool isExpected)
    {
        if (!cluster.Support.All(sighting => IsLater(sighting, source)))
            return false;
        double? lossDb = PowerAtOneMetreDb(source) - PowerAtOneMetreDb(cluster);

        // Without a shared clock a second UE can be later everywhere too, so only a clear loss counts.
        if (synchronisation != Synchronisation.Ue || !cluster.Support.Any(sighting => sighting.HasRange))
            return lossDb > 6;

        // A metal wall loses nothing, and may catch more of the UE's antenna than the APs do. Its image gives itself away
        // by its place, but so does a UE straight behind another, which nearly all APs see as well as the first.
        if (IsStraightAcrossAWall(cluster, source) && cluster.Support.Length < source.Support.Length)
            return !(lossDb < -10);

        // Shadowing can make the source look as weak as its echo, so a newcomer with little support must be clearly stronger.
        bool isDoubtful = !isExpected && cluster.Evidence < source.Evidence / 2;
        return !(lossDb < (isDoubtful ? -3 : 1));
    }

    // Walls are taken to be square to the area, so an image differs from its source along one axis alone.
    private static bool IsStraightAcrossAWall(Cluster cluster, Cluster source)
    {
        Vec3 gap = cluster.Position.MeanM - source.Position.MeanM;
        Mat3 covariance = cluster.Position.CovarianceM2 + source.Position.CovarianceM2;
        return Enumerable.Range(0, 3).Count(axis => Math.Abs(gap[axis]) > 0.05 + 3 * Math.Sqrt(covariance[axis, axis])) <= 1;
    }

    private static bool IsLater(Sighting sighting, Cluster source) => sighting.HasRange
        ? sighting.RangeM > source.RangeAt(sighting.Ap) - 2 * Math.Sqrt(sighting.RangeVariance)
        : !source.Support.Any(direct => direct.Ap.Index == sighting.Ap.Index && direct.Measurement.Path.DelayS > sighting.Measurement.Path.DelayS);

    // The median, because some lines of sight are shadowed.
    private static double? PowerAtOneMetreDb(Cluster cluster)
    {
        double[] powersDb = [.. cluster.Support
            .Select(sighting => sighting.Measurement.Path.PowerDb + 2 * Decibels.FromPower(Math.Max(0.1, (cluster.Position.MeanM - sighting.Ap.PositionM).Length)))
            .OfType<double>().Order()];
        return powersDb.Length > 0 ? powersDb[powersDb.Length / 2] : null;
    }
}
