using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Your_Plugin;

using DMimo;

[Plugin("plugin-name", "The weighted mean of the APs' likeliest positions, for one UE.")]
public sealed class FusionPlugin : Plugin<IFusion, FusionSettings>
{
    public override IFusion Create(FusionSettings settings, StageContext context) => new WeightedMean(settings);
}

public sealed class FusionSettings
{
    [Description("The fewest APs that must give a position."), Range(1, 100)]
    public int LeastAps { get; init; } = 2;
}

internal sealed class WeightedMean(FusionSettings settings) : IFusion
{
    public IReadOnlyList<ProxyMeasurement> Fuse(double timeS, IReadOnlyList<ApReport> reports, IReadOnlyList<Track> predicted)
    {
        var support = new List<(AccessPoint, Measurement)>();
        (Mat3 information, Vec3 weighted) = (default, default);
        foreach (ApReport report in reports)
        {
            if (report.Measurements.MaxBy(measurement => measurement.DirectOdds) is not { Position: { } position } likeliest || !double.IsFinite(position.MeanM.Length))
                continue;
            Mat3 own = position.CovarianceM2.Inverse();
            (information, weighted) = (information + own, weighted + own * position.MeanM);
            support.Add((report.Ap, likeliest));
        }

        if (support.Count < settings.LeastAps)
            return [];
        Mat3 covariance = information.Inverse();
        return [new(new(covariance * weighted, covariance)) { Support = support }];
    }
}
