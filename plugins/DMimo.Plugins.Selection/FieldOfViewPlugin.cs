using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Selection;

[Plugin("field-of-view", "Activates the APs that have a predicted UE in front of them, the nearest first.")]
internal sealed class FieldOfViewPlugin : Plugin<IApSelector, FieldOfViewSettings>
{
    public override IApSelector Create(FieldOfViewSettings settings, StageContext context) => new FieldOfViewSelector(settings, context.Site, context.Control);

    private sealed class FieldOfViewSelector(FieldOfViewSettings settings, Site site, RunControl control) : IApSelector
    {
        private readonly SearchRota _rota = new(site.Aps.Count, settings.SearchPeriodSteps);

        public int LagSteps => settings.LagSteps;

        public IReadOnlyList<AccessPoint> Select(StepResult? latest, IReadOnlyList<Track> predicted)
        {
            // Every UE gets its nearest AP before any gets its second.
            int budget = control.ActiveAps ?? settings.ActiveAps ?? site.Aps.Count;
            int[] viewing = [.. predicted.OrderByDescending(track => track.IsConfirmed).SelectMany(track => Viewers(track.Position.MeanM).Index())
                .OrderBy(viewer => viewer.Index).Select(viewer => viewer.Item).Distinct()];
            int searching = viewing.Length == 0 || !predicted.Any(track => track.IsConfirmed) ? Math.Max(budget / 2, budget - viewing.Length) : _rota.IsDue ? 1 : 0;
            int[] kept = [.. viewing.Take(budget - searching)];
            return _rota.Commit(kept.Concat(_rota.MostRested.Except(kept).Take(searching)), site);
        }

        private IEnumerable<int> Viewers(Vec3 pointM) => site.Aps
            .Where(ap => (pointM - ap.PositionM).Length <= (settings.RangeM ?? double.PositiveInfinity))
            .Where(ap => ap.Array is null || ap.DirectionTo(pointM).Unit.X >= Math.Cos(double.DegreesToRadians(settings.HalfAngleDeg)))
            .OrderBy(ap => (pointM - ap.PositionM).Length).Select(ap => ap.Index);
    }
}

internal sealed class FieldOfViewSettings : SelectorSettings
{
    [Description("The widest angle from the boresight at which a UE is in view. An AP without an array sees all round."), Range(1, 180.0)]
    public double HalfAngleDeg { get; init; } = 70;

    [Description("The farthest that a UE is in view. By default there is no limit."), Range(0.01, 1e6)]
    public double? RangeM { get; init; }
}
