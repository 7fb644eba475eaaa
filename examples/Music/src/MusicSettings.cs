using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Music;

public sealed class MusicSettings
{
    [Description("The most peaks of the delay profile that are searched for directions."), Range(1, 50)]
    public int MaxPeaks { get; init; } = 4;

    [Description("How far below the strongest a peak or an eigenvalue may be."), Range(0, 60.0)]
    public double DynamicRangeDb { get; init; } = 15;

    [Description("The deviation that is reported for a delay."), Range(1e-12, 1e-6)]
    public double DelayStdS { get; init; } = 0.2e-9;

    [Description("The same for an angle."), Range(0.01, 45)]
    public double AngleStdDeg { get; init; } = 3;
}
