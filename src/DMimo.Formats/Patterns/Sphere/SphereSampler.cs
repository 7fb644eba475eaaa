using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Formats.Patterns.Sphere;

/// <summary>A field in any direction, interpolated along the azimuth and along great circles through both poles.</summary>
internal sealed class SphereSampler
{
    private readonly FarField _field;
    private readonly int[] _rows;

    /// <param name="field">A field in <see cref="SphereOrder"/>.</param>
    public SphereSampler(FarField field)
    {
        _field = field;
        int count = field.ThetasDeg.Length;
        _rows = [.. Enumerable.Range(0, count), .. Enumerable.Range(0, count).Reverse().Where(row => field.ThetasDeg[row] is > 0 and < 180)];
        Thetas = new([.. _rows.Select((row, node) => node < count ? field.ThetasDeg[row] : 360 - field.ThetasDeg[row])]);
        Phis = new(field.PhisDeg);
    }

    public CircleWeights Thetas { get; }

    public CircleWeights Phis { get; }

    public bool IsPartial => Thetas.HasGap || Phis.HasGap;

    public void Evaluate(double thetaDeg, double phiDeg, Span<Complex> response)
    {
        response.Clear();
        (int, double)[]? near = null, far = null;
        foreach ((int node, double thetaWeight) in Thetas.At(thetaDeg))
        {
            // c(360° − θ, φ) = −c(θ, φ + 180°)
            bool isPastPole = node >= _field.ThetasDeg.Length;
            foreach ((int column, double phiWeight) in isPastPole ? far ??= Phis.At(phiDeg + 180) : near ??= Phis.At(phiDeg))
                ComplexMath.AddScaled(response, (isPastPole ? -1 : 1) * thetaWeight * phiWeight, _field.At(_rows[node], column));
        }
    }
}
