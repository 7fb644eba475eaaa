using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Sounding;

/// <summary>The multi-tone sounding signal. The defaults are those of the paper's sounder.</summary>
public class SignalSettings
{
    /// <summary>The switch positions of a snapshot.</summary>
    [Description("The switch positions of a snapshot. By default, the ports of the AP's array, or 1 for a stream without a switch."), Range(1, 4096)]
    public int? Slots { get; init; }

    /// <summary>The rate of the complex samples.</summary>
    [Description("The rate of the complex samples."), Range(1e3, 1e11)]
    public double SampleRateHz { get; init; } = 500e6;

    /// <summary>The samples in one period of the signal.</summary>
    [Description("The samples in one period of the signal."), Range(2, 65536)]
    public int FftSize { get; init; } = 1024;

    /// <summary>The tones, on the bins around the carrier.</summary>
    [Description("The tones, on the bins around the carrier."), Range(1, 65536)]
    public int Tones { get; init; } = 813;

    /// <summary>The root of the Zadoff-Chu sequence on the tones.</summary>
    [Description("The root of the Zadoff-Chu sequence on the tones."), Range(1, 65536)]
    public int ZadoffChuRoot { get; init; } = 1;

    /// <summary>The snapshots in a second.</summary>
    [Description("The snapshots in a second."), Range(1, 1e6)]
    public double SnapshotRateHz { get; init; } = 200;
}
