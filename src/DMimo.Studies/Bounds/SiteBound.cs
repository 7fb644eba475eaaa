using DMimo.Bounds;
using DMimo.Geometry;

namespace DMimo.Studies;

/// <summary>The bound of some APs at any point, for one SNR and tilt.</summary>
internal sealed record SiteBound(Area Area, IReadOnlyList<ApBound> Aps, double SnrDb, Tilt Tilt)
{
    /// <summary>Uses the paper's Theorems 1 and 2 in place of the exact FIM.</summary>
    public bool IsDecoupled { get; init; }

    public PositionInformation Information(ApBound ap, Vec3 pointM) => IsDecoupled ? ap.Decoupled(pointM, SnrDb, Tilt.MeanRad).Total : ap.At(pointM, SnrDb, Tilt);

    public PositionInformation Total(Vec3 pointM)
    {
        PositionInformation total = default;
        for (int i = 0; i < Aps.Count; i++)
            total += Information(Aps[i], pointM);
        return total;
    }

    public double[] PebsM(IReadOnlyList<Vec3> pointsM)
    {
        var space = new FreeSpace(Area);
        double[] pebs = new double[pointsM.Count];
        Parallel.For(0, pebs.Length, i => pebs[i] = ErrorBound.PebOf(Total(pointsM[i]), Area, space));
        return pebs;
    }
}
