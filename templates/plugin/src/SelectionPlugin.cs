using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Your_Plugin;

using DMimo;

[Plugin("plugin-name", "Activates the APs nearest to a UE, and all while there is none.")]
public sealed class SelectionPlugin : Plugin<IApSelector, SelectionSettings>
{
    public override IApSelector Create(SelectionSettings settings, StageContext context) => new Nearest(settings, context.Site);
}

public sealed class SelectionSettings
{
    [Description("The APs that follow a UE. --active-aps sets this."), Range(1, 1000)]
    public int ActiveAps { get; init; } = 3;
}

internal sealed class Nearest(SelectionSettings settings, Site site) : IApSelector
{
    public int LagSteps => 1;

    public IReadOnlyList<AccessPoint> Select(StepResult? latest, IReadOnlyList<Track> predicted) => predicted.Count == 0
        ? site.Aps
        : [.. site.Aps.OrderBy(ap => predicted.Min(track => (track.Position.MeanM - ap.PositionM).Length)).Take(settings.ActiveAps)];
}
