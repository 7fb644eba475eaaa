using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Runtime.CompilerServices;

namespace Your_Plugin;

using DMimo;

[Plugin("plugin-name", "Ranges to a UE that stands still.")]
public sealed class SourcePlugin : Plugin<ISource, SourceSettings>
{
    public override ISource Create(SourceSettings settings, StageContext context) => new RangeSource(settings, context.Site);
}

public sealed class SourceSettings
{
    [Description("Where the UE stands.")]
    public Vec3 UeM { get; init; } = new(3, 2, 1);

    [Description("The deviation of a range."), Range(0.001, 10)]
    public double RangeStdM { get; init; } = 0.02;
}

// A PathSet enters the pipeline after extraction. Deliver a Snapshot instead to have its paths extracted.
internal sealed class RangeSource(SourceSettings settings, Site site) : ISource
{
    private readonly double _delayStdS = settings.RangeStdM / Physics.LightSpeedMPerS;

    public SignalDescription Describe(AccessPoint ap) => new() { DelayStdS = _delayStdS };

    // Read recording.Path here, and throw an InputException if it is unusable.
    public async IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        for (int step = 0; step < 50; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double timeS = step / 10.0;
            yield return new(step, timeS, [.. site.Aps.Select(ap => new PathSet(new(ap, step, timeS), [PathTo(ap)]))]);
        }
    }

    private PathEstimate PathTo(AccessPoint ap) => new()
    {
        DelayS = (settings.UeM - ap.PositionM).Length / Physics.LightSpeedMPerS,
        Covariance = Mat3.Diagonal(new(_delayStdS * _delayStdS, 0, 0)),
    };
}
