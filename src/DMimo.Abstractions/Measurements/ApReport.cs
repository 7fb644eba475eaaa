namespace DMimo;

/// <summary>All that one AP's lane hands to the central unit in one step.</summary>
/// <param name="Paths">The paths, with their envelope.</param>
/// <param name="Measurements">What they say about positions.</param>
public sealed record ApReport(PathSet Paths, IReadOnlyList<Measurement> Measurements)
{
    /// <summary>The AP.</summary>
    public AccessPoint Ap => Paths.Envelope.Ap;

    /// <summary>The measurements that were set aside; see <see cref="IMeasurementModel.TransformStrays"/>.</summary>
    public IReadOnlyList<Measurement> Strays { get; init; } = [];
}
