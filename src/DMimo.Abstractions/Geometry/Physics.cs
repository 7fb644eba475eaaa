namespace DMimo;

/// <summary>Physical constants.</summary>
public static class Physics
{
    /// <summary>The speed of light in metres a second.</summary>
    public const double LightSpeedMPerS = 299_792_458;
}
