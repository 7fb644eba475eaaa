using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Studies;

internal static class PolarisationFit
{
    /// <summary>The V and H weights that explain some ports' values best. A component that the array does not see gets none.</summary>
    public static (Complex V, Complex H) Weights(ReadOnlySpan<Complex> response, ReadOnlySpan<Complex> values)
    {
        ReadOnlySpan<Complex> v = response[..values.Length], h = response[values.Length..];
        double ridge = 1e-9 * ComplexMath.Dot(response, response).Real + 1e-100, vv = ComplexMath.Dot(v, v).Real + ridge, hh = ComplexMath.Dot(h, h).Real + ridge;
        Complex vh = ComplexMath.Dot(v, h), onV = ComplexMath.Dot(v, values), onH = ComplexMath.Dot(h, values);
        double determinant = vv * hh - vh.Power();
        return ((hh * onV - vh * onH) / determinant, (vv * onH - vh.Conjugate() * onV) / determinant);
    }
}
