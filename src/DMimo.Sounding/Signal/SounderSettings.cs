using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Sounding;

/// <summary>The signal of a switched-array sounder. The defaults are those of the paper's.</summary>
public class SounderSettings : SignalSettings
{
    /// <summary>The time from one slot to the next; 0 if all ports are sampled at once.</summary>
    [Description("The time from one slot to the next; 0 if all ports are sampled at once."), Range(0, 1.0)]
    public double SlotPeriodS { get; init; } = 36.864e-6;
}
