using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Your_Plugin;

using DMimo;

[Plugin("plugin-name", "A Kalman filter for one UE on a random walk.")]
public sealed class TrackerPlugin : Plugin<ITracker, TrackerSettings>
{
    public override ITracker Create(TrackerSettings settings, StageContext context) => new RandomWalk(settings);
}

public sealed class TrackerSettings
{
    [Description("How far the UE strays in a second."), Range(0.01, 100)]
    public double StrayM { get; init; } = 0.5;
}

internal sealed class RandomWalk(TrackerSettings settings) : ITracker
{
    private PositionEstimate? _position;
    private double _timeS;

    public IReadOnlyList<Track> Predict(double timeS) => PositionAt(timeS) is { } position ? [new(Label: 1, position, VelocityMPerS: default)] : [];

    public IReadOnlyList<Track> Update(Scan scan)
    {
        (_position, _timeS) = (PositionAt(scan.TimeS), scan.TimeS);
        if (scan.Proxies.Where(proxy => double.IsFinite(proxy.Position.MeanM.Length)).MaxBy(proxy => proxy.Evidence) is { } best)
            _position = _position is { } prior ? Correct(prior, best.Position) : best.Position;
        return Predict(scan.TimeS);
    }

    private static PositionEstimate Correct(PositionEstimate prior, PositionEstimate measured)
    {
        // A fixed axis has no variance, so a trace of it keeps the sum invertible.
        Mat3 gain = prior.CovarianceM2 * (prior.CovarianceM2 + measured.CovarianceM2 + 1e-12 * Mat3.Identity).Inverse();
        return new(prior.MeanM + gain * (measured.MeanM - prior.MeanM), (Mat3.Identity - gain) * prior.CovarianceM2);
    }

    private PositionEstimate? PositionAt(double timeS) => _position is { } last
        ? last with { CovarianceM2 = last.CovarianceM2 + settings.StrayM * settings.StrayM * (timeS - _timeS) * Mat3.Identity }
        : null;
}
