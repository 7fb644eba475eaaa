using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.ArrayFiles;

internal sealed class ArrayFileSettings
{
    [Description("The array's axes, in the order in which its own program shows its shape: time, ap, port, tone or delay, and re_im. An AP's index is its channel.")]
    public required IReadOnlyList<string> Axes { get; init; }

    [Description("The array, such as H, run.H or group/H. It may hold {ap} or {channel}. By default, the only array that fits the axes.")]
    public string? Variable { get; init; }

    [Description("The imaginary parts, where variable holds only the real ones.")]
    public string? ImaginaryVariable { get; init; }

    [Description("The name of each AP's file, such as \"ap{channel}.mat\" or \"{ap}.npy\". The recording is then their folder.")]
    public string? Files { get; init; }

    [Description("The index, from 0, to read along each further axis, such as {tx: 0}."), Range(0, 1e9)]
    public IReadOnlyDictionary<string, int> Select { get; init; } = new Dictionary<string, int>();

    [Description("The snapshots in a second, if they are evenly spaced."), Range(1e-6, 1e7)]
    public double? SnapshotRateHz { get; init; }

    [Description("The vector of the snapshots' times.")]
    public string? TimeVariable { get; init; }

    [Description("The unit of time_variable.")]
    public TimeUnit? TimeUnit { get; init; }

    [Description("The length of the tone or delay axis. With the spacing, it lets bounds and AP selection know the band without the file."), Range(1, 1 << 20)]
    public int? Tones { get; init; }

    [Description("The distance between tones, which lie on the FFT bins around the carrier."), Range(10, 1e11)]
    public double? ToneSpacingHz { get; init; }

    [Description("The rate of the delay taps; also the spacing of the tones times their number."), Range(1e4, 1e12)]
    public double? SampleRateHz { get; init; }

    [Description("rising: the carrier is in the middle, as after fftshift. fft: the carrier is first.")]
    public ToneOrder ToneOrder { get; init; }

    [Description("Each tone's frequency, in any order: absolute, or as an offset from the carrier.")]
    public IReadOnlyList<double>? FrequenciesHz { get; init; }

    [Description("The vector that holds those frequencies.")]
    public string? FrequencyVariable { get; init; }

    [Description("The unit of frequency_variable.")]
    public FrequencyUnit FrequencyUnit { get; init; }

    [Description("Only so many tones around the carrier hold a signal; the rest are guards."), Range(1, 1 << 20)]
    public int? UsedTones { get; init; }

    [Description("The tones to leave out, by their index from 0."), Range(0, 1 << 20)]
    public IReadOnlyList<int> MaskedTones { get; init; } = [];

    [Description("A vector with a value for each tone, which is zero or false for those to leave out.")]
    public string? MaskVariable { get; init; }

    [Description("The delay of the first tap."), Range(-1e-3, 1e-3)]
    public double FirstDelayS { get; init; }

    [Description("Conjugates data in which a delay multiplies by exp(+j2πfτ).")]
    public bool Conjugate { get; init; }

    [Description("The time from one port to the next in a switched array; 0 if all are sampled at once."), Range(0, 1.0)]
    public double SlotPeriodS { get; init; }

    [Description("Says that the carrier's phase carries over from one snapshot to the next.")]
    public bool PhaseCoherent { get; init; }

    [Description("The array in a back-to-back recording, if its name differs.")]
    public string? CalibrationVariable { get; init; }

    [Description("Its axes, if they differ by more than the lack of time. Without port or ap, one response serves all.")]
    public IReadOnlyList<string>? CalibrationAxes { get; init; }
}

internal enum ToneOrder
{
    Rising,
    Fft,
}

internal enum FrequencyUnit
{
    Hz,
    Khz,
    Mhz,
    Ghz,
}

internal enum TimeUnit
{
    S,
    Ms,
    Us,
    Ns,
    Days,
}
