namespace DMimo;

/// <summary>Turns paths into statements about positions. Each AP has its own instance, called one step at a time.</summary>
public interface IMeasurementModel
{
    /// <summary>A measurement for each path that could be a line of sight.</summary>
    IReadOnlyList<Measurement> Transform(PathSet paths);

    /// <summary>
    /// A measurement for each path that <see cref="Transform"/> leaves out because it would end outside the area.
    /// Such a path may still be the UE's, if it was blocked or a clock is off.
    /// </summary>
    IReadOnlyList<Measurement> TransformStrays(PathSet paths) => [];
}
