using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Fusion;

[Plugin("clustering", "Groups the APs' measurements, at most one of each, into a proxy measurement for each UE, and rejects echoes.")]
internal sealed class ClusteringPlugin : Plugin<IFusion, ClusteringSettings>
{
    public override IFusion Create(ClusteringSettings settings, StageContext context) => new ClusterFusion(settings, context.Site, new(context));
}

internal sealed class ClusteringSettings
{
    [Description("How often an AP that faces a UE finds its line of sight."), Range(0.01, 0.999)]
    public double DetectionProbability { get; init; } = 0.75;

    [Description("How much likelier a UE must be than chance agreement of the APs, as a natural logarithm. Raise it for fewer false positions."), Range(-100.0, 100)]
    public double LeastEvidence { get; init; }

    [Description("Clusters nearer to each other than this are one UE."), Range(0, 100.0)]
    public double SeparationM { get; init; } = 0.25;

    [Description("Whether to drop a cluster that is later and weaker than another at all its APs, as a wall's image is.")]
    public bool RejectEchoes { get; init; } = true;

    [Description("Whether to learn each AP's real noise from how far it disagrees with the others.")]
    public bool LearnNoise { get; init; } = true;

    [Description("The share of a position's variance that lasts from step to step, as errors of survey and pattern do."), Range(0, 1.0)]
    public double LastingShare { get; init; } = 0.7;
}
