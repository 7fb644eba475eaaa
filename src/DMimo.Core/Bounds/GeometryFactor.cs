using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Bounds;

/// <summary>Theorem 3: how the bearings of APs in a plane set the bound.</summary>
/// <param name="D">Σ (azimuth − distance information)·exp(j2·bearing).</param>
/// <param name="S">The sum of both informations over the APs.</param>
public readonly record struct GeometryFactor(Complex D, double S)
{
    /// <summary>The bound in the plane, from PEB² = 4S / (S² − |D|²).</summary>
    public double PebM => S * S - D.Power() > 1e-12 * S * S ? Math.Sqrt(4 * S / (S * S - D.Power())) : double.PositiveInfinity;

    /// <summary>The bound where the bearings make D vanish, which none can beat.</summary>
    public double OptimalPebM => 2 / Math.Sqrt(S);

    /// <summary>The factor of APs with the given informations in 1/m², which see the UE at the given global azimuths.</summary>
    public static GeometryFactor Of(IEnumerable<(double Distance, double Azimuth, double BearingRad)> aps) => aps.Aggregate(
        default(GeometryFactor), (sum, ap) => new(sum.D + (ap.Azimuth - ap.Distance) * ComplexMath.Phasor(2 * ap.BearingRad), sum.S + ap.Azimuth + ap.Distance));
}
