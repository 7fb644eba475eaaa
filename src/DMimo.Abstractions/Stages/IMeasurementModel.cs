namespace DMimo;

/// <summary>Turns paths into statements about positions. Each AP has its own instance, called one step at a time.</summary>
public interface IMeasurementModel
{
    /// <summary>A measurement for each path that could be a line of sight.</summary>
    IReadOnlyList<Measurement> Transform(PathSet paths);
}
