namespace DMimo.Bounds;

/// <summary>The angle β of a UE's field from the global θ unit vector towards the φ one, as a von Mises distribution.</summary>
/// <param name="MeanRad">The mean μ.</param>
/// <param name="Concentration">The concentration κ: 0 for any angle alike, infinity for exactly the mean.</param>
public readonly record struct Tilt(double MeanRad, double Concentration)
{
    /// <summary>I₂(κ)/I₀(κ), the mean of cos 2(β − μ).</summary>
    internal double Coherence
    {
        get
        {
            if (Concentration > 1e4)
                return 1 - 2 / Concentration;

            // The ratios I(n+1)/I(n) by their recurrence downwards, which neither overflows nor loses digits.
            double second = 0, first = 0;
            for (int n = 30 + (int)(8 * Math.Sqrt(Concentration)); n > 0; n--)
                (second, first) = (first, Concentration / (2 * n + Concentration * first));
            return first * second;
        }
    }

    /// <summary>A tilt that is known.</summary>
    public static Tilt Exactly(double angleRad) => new(angleRad, double.PositiveInfinity);
}
