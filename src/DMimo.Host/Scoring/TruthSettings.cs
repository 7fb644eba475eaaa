using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Host;

internal sealed class TruthSettings
{
    [Description("The date and time of the recording's first snapshot, where the truth has dates or Unix times, such as 2024-07-18 20:22:33.840.")]
    public string? Start { get; init; }

    [Description("Added to the truth's times to give the recording's."), Range(-1e10, 1e10)]
    public double TimeOffsetS { get; init; }

    [Description("The poses a second of a KITTI file. Without it, the times come from its times.txt."), Range(1e-6, 1e6)]
    public double? RateHz { get; init; }

    [Description("Turns the truth's positions into the site's frame, before translation_m.")]
    public OrientationSettings RotationDeg { get; init; } = new();

    [Description("Where the origin of the truth's frame lies in the site's."), Range(-1e8, 1e8)]
    public Vec3 TranslationM { get; init; }

    [Description("What to fit to the tracks when the run ends: time, and one of translation, yaw (with translation) and rigid.")]
    public IReadOnlyList<TruthFit> Fit { get; init; } = [];

    [Description("A track that is farther than this from its UE counts as one missed and one false."), Range(1e-6, 1e6)]
    public double GateM { get; init; } = 1;
}

internal enum TruthFit
{
    Time,
    Translation,
    Yaw,
    Rigid,
}
