using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Tracking;

[Plugin("kalman", "A Kalman filter for each UE with nearest-neighbour association, the paper's point of comparison.")]
internal sealed class KalmanPlugin : Plugin<ITracker, KalmanSettings>
{
    public override ITracker Create(KalmanSettings settings, StageContext context) => new KalmanTracker(settings, context.Site.Area);
}

internal sealed class KalmanSettings : TrackerSettings
{
    [Description("For constant-velocity: the density of white acceleration in m²/s³."), Range(1e-9, 1e6)]
    public double Acceleration { get; init; } = 1;

    [Description("The largest squared Mahalanobis distance at which a measurement belongs to a track."), Range(1, 1e12)]
    public double Gate { get; init; } = 50;
}
