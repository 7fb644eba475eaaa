using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Formats.Sounder;

/// <summary>The signal of a switched-array sounder. The defaults are those of the paper's.</summary>
internal class SounderSettings
{
    [Description("The slots of a snapshot, one for each port. By default, the ports of the AP's array."), Range(1, 4096)]
    public int? Slots { get; init; }

    [Description("The rate of the complex samples."), Range(1e3, 1e11)]
    public double SampleRateHz { get; init; } = 500e6;

    [Description("The samples in a slot."), Range(2, 65536)]
    public int FftSize { get; init; } = 1024;

    [Description("The tones, on the bins around the carrier."), Range(1, 65536)]
    public int Tones { get; init; } = 813;

    [Description("The root of the Zadoff-Chu sequence on the tones."), Range(1, 65536)]
    public int ZadoffChuRoot { get; init; } = 1;

    [Description("The snapshots in a second."), Range(1, 1e6)]
    public double SnapshotRateHz { get; init; } = 200;

    [Description("The time from one slot to the next; 0 if all ports are sampled at once."), Range(0, 1.0)]
    public double SlotPeriodS { get; init; } = 36.864e-6;
}
