namespace DMimo.Dsp;

/// <summary>Between decibels and ratios.</summary>
public static class Decibels
{
    /// <summary>10·log₁₀ of a power ratio.</summary>
    public static double FromPower(double ratio) => 10 * Math.Log10(ratio);

    /// <summary>The power ratio.</summary>
    public static double ToPower(double decibels) => Math.Pow(10, decibels / 10);

    /// <summary>The amplitude ratio.</summary>
    public static double ToAmplitude(double decibels) => Math.Pow(10, decibels / 20);
}
