namespace DMimo.Plugins.Fusion;

/// <summary>The factors by which one AP's real errors exceed the variances that it states.</summary>
internal sealed class ApNoise
{
    public double RangeScale { get; set; } = 1;

    public double AngleScale { get; set; } = 1;

    public int RangeSamples { get; set; }

    public int AngleSamples { get; set; }
}
