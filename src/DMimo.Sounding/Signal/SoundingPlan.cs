using System.Collections.Concurrent;
using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>
/// Where one AP's ports lie in a raw snapshot: slot after slot, each with all receive chains interleaved. Port p is slot
/// p mod <see cref="Slots"/> of chain p / <see cref="Slots"/>. APs with equally many ports share a plan.
/// </summary>
public sealed class SoundingPlan
{
    private readonly ConcurrentDictionary<(double SampleRateHz, double CarrierHz), SnapshotLayout> _layouts = new();
    private readonly ConcurrentDictionary<double, SounderFormat> _sounderFormats = new();
    private readonly StageContext _context;
    private readonly long _cycleSlots;

    private SoundingPlan(SignalSettings signal, SnapshotContent content, FrontEndSettings frontEnd, (int Ports, int Slots, long CycleSlots) shape, StageContext context)
    {
        (Signal, Content, FrontEnd, _context) = (signal, content, frontEnd, context);
        (Ports, Slots, _cycleSlots) = shape;
        CarrierHz = SiteChecks.CarrierOf(signal, Bins, context);
        long slotSamples = content == SnapshotContent.Tones ? signal.Tones : (long)signal.FftSize * (frontEnd.Averages + frontEnd.GuardPeriods);
        SlotSamples = slotSamples * Ports * 16 <= SigMfLimits.SnapshotBytes
            ? (int)slotSamples
            : throw context.BadSetting("fft_size", $"a snapshot would have {slotSamples * Ports} samples, which is too many", "Lower fft_size or front_end.averages.");
    }

    internal SignalSettings Signal { get; }

    internal SnapshotContent Content { get; }

    internal FrontEndSettings FrontEnd { get; }

    /// <summary>The carrier that the profile asks for.</summary>
    public double CarrierHz { get; }

    /// <summary>The ports of the AP's array.</summary>
    public int Ports { get; }

    /// <summary>The positions of the switch; 1 without one.</summary>
    public int Slots { get; }

    /// <summary>The receive chains that work at once.</summary>
    public int Chains => Ports / Slots;

    /// <summary>The samples for which the switch stays in one position.</summary>
    public int SlotSamples { get; }

    internal int SampleCount => Slots * SlotSamples;

    internal SignalDescription Description => new() { Layout = LayoutOf(Signal.SampleRateHz, CarrierHz) };

    // A response has no FFT behind it, so its sample rate is its bandwidth.
    private int Bins => Content == SnapshotContent.Tones ? Signal.Tones : Signal.FftSize;

    /// <summary>The plan of each AP for a radio. If <paramref name="isSwitched"/>, every port has its own slot by default.</summary>
    public static SoundingPlan[] ForStream(SignalSettings signal, FrontEndSettings frontEnd, bool isSwitched, StageContext context)
    {
        RequireSharedStart(frontEnd.SharedStart, context);
        return ForSite(signal, SnapshotContent.Stream, frontEnd, isSwitched, context);
    }

    /// <summary>The plan of each AP for samples from a front end of any kind.</summary>
    public static SoundingPlan[] For(ContentSettings settings, StageContext context) => settings.Content == SnapshotContent.Stream
        ? ForStream(settings, settings.FrontEnd, isSwitched: false, context)
        : ForSite(settings, settings.Content, new() { Averages = 1, GuardPeriods = 0, SharedStart = SharedStart.All, RemoveDc = false }, isSwitched: true, context);

    /// <summary>The samples from one snapshot to the next. In a stream, these are whole turns of every AP's switch.</summary>
    public long PeriodSamples(double sampleRateHz) => Content == SnapshotContent.Stream
        ? _cycleSlots * SlotSamples * Math.Max(1, (long)Math.Round(sampleRateHz / Signal.SnapshotRateHz / (_cycleSlots * SlotSamples)))
        : SampleCount;

    /// <summary>The format of a snapshot, from a SigMF type such as <c>cf32_le</c> and what the device really set.</summary>
    public SampleFormat FormatOf(string dataType, double sampleRateHz, double carrierHz) => new()
    {
        DataType = dataType,
        Channels = Chains,
        SampleCount = SampleCount,
        SampleRateHz = sampleRateHz,
        CarrierHz = carrierHz,
        SnapshotRateHz = Content == SnapshotContent.Stream ? sampleRateHz / PeriodSamples(sampleRateHz) : Signal.SnapshotRateHz,
    };

    internal SnapshotLayout LayoutOf(double sampleRateHz, double carrierHz) => _layouts.GetOrAdd((sampleRateHz, carrierHz), _ =>
    {
        double slotS = Content == SnapshotContent.Stream ? SlotSamples / sampleRateHz : ((SounderSettings)Signal).SlotPeriodS;
        return new(Ports, Enumerable.Range(-(Signal.Tones / 2), Signal.Tones).Select(bin => carrierHz + bin * sampleRateHz / Bins))
        {
            PortTimesS = Slots > 1 && slotS > 0 ? [.. Enumerable.Range(0, Ports).Select(port => port % Slots * slotS)] : null,
            IsPhaseCoherent = FrontEnd is { SharedStart: SharedStart.All, Averages: 1 },
        };
    });

    internal ISnapshotDecoder CreateDecoder(AccessPoint ap, SampleFormat format)
    {
        if (format.Channels != Chains || format.SampleCount != SampleCount)
        {
            throw _context.BadSetting("slots", $"a snapshot of AP '{ap.Id}' has {format.Channels} × {format.SampleCount} samples, and the profile describes {Chains} × {SampleCount}",
                "Use the content, slots, fft_size, front_end and array with which it was made.");
        }

        var type = SampleType.Parse(format.DataType);
        if (!type.IsComplex)
            return new IntermediateDecoder(this, format, IntermediateBin(ap, format), CreateDecoder(ap, format with { DataType = SampleType.Cf32 }));
        if (Content == SnapshotContent.Slots && Chains == 1 && type.Name == SampleType.Ci16 && format.SampleRateHz == Signal.SampleRateHz)
            return _sounderFormats.GetOrAdd(format.CarrierHz, carrierHz => new((SounderSettings)Signal, Slots, carrierHz));
        return Content == SnapshotContent.Tones ? new ToneDecoder(type, Chains, LayoutOf(format.SampleRateHz, format.CarrierHz)) : new FrontEnd(this, format);
    }

    /// <summary>Refuses a rate at which a shared start would not do: each second must begin as the first did.</summary>
    public void RequireWholeSeconds(double sampleRateHz)
    {
        int cycle = Slots > 1 ? SampleCount : FrontEnd.SharedStart == SharedStart.All ? Signal.FftSize : 1;
        if (FrontEnd.SharedStart != SharedStart.None && Math.Abs(Math.IEEERemainder(sampleRateHz, cycle)) > 1e-3)
            throw _context.BadSetting("sample_rate_hz", FormattableString.Invariant($"with a shared start, a second must hold whole cycles of {cycle} samples, and at {sampleRateHz} Hz it does not"), "Choose a rate that is a multiple of that, and that the device can set.");
    }

    private int IntermediateBin(AccessPoint ap, SampleFormat format)
    {
        if (Content == SnapshotContent.Tones || (Signal as ContentSettings)?.IntermediateHz is not { } intermediateHz)
            throw _context.BadSetting("intermediate_hz", $"the samples of AP '{ap.Id}' are real ({format.DataType})", "Give source.intermediate_hz, or set source.iq_pairs: true if I and Q are two channels of a SigMF recording.");
        double bin = intermediateHz * Signal.FftSize / format.SampleRateHz, folded = Math.Abs(Math.IEEERemainder(bin, Signal.FftSize));
        return Math.Abs(bin - Math.Round(bin)) < 1e-6 && folded > Signal.Tones / 2 && 2 * (folded + Signal.Tones / 2) < Signal.FftSize
            ? (int)(Math.Round(bin) % Signal.FftSize)
            : throw _context.BadSetting("intermediate_hz", "the tones must lie on bins, and clear of their mirror images", "Give a multiple of sample_rate_hz / fft_size that keeps the band between 0 and half the rate.");
    }

    private static void RequireSharedStart(SharedStart start, StageContext context)
    {
        const string Problem = "searching for the frame discards the absolute delay";
        if (context.Site.Synchronisation == Synchronisation.Ue && start != SharedStart.All)
            throw context.BadSetting(".synchronisation", $"{Problem}, so 'synchronisation: ue' (the default) needs a timed start that sender and receivers share", "Set synchronisation: none, or source.front_end.shared_start: all if they do share one.");
        if (context.Site.Synchronisation == Synchronisation.Aps && start == SharedStart.None)
            throw context.BadSetting(".synchronisation", $"{Problem} at each AP, so 'synchronisation: aps' needs a timed start that the receivers share", "Set synchronisation: none, or source.front_end.shared_start: receivers if they do share one.");
    }

    private static SoundingPlan[] ForSite(SignalSettings signal, SnapshotContent content, FrontEndSettings frontEnd, bool isSwitched, StageContext context)
    {
        (int Ports, int Slots)[] shapes = [.. context.Site.Aps.Select(ap =>
        {
            AntennaArray array = SiteChecks.ArrayOf(ap, context);
            int slots = signal.Slots ?? (isSwitched ? array.PortCount : 1);
            return array.PortCount % slots == 0
                ? (array.PortCount, slots)
                : throw context.BadSetting("slots", $"a snapshot has {slots} slots, but {array.Origin} has {array.PortCount} ports", "Use the pattern of the array that is connected, or correct slots.");
        })];
        long cycleSlots = shapes.Aggregate(1L, (common, shape) => MathNet.Numerics.Euclid.LeastCommonMultiple(common, shape.Slots));
        var plans = shapes.Distinct().ToDictionary(shape => shape, shape => new SoundingPlan(signal, content, frontEnd, (shape.Ports, shape.Slots, cycleSlots), context));
        return [.. shapes.Select(shape => plans[shape])];
    }
}
