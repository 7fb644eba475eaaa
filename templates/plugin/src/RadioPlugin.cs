using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Your_Plugin;

using DMimo;

[Plugin("plugin-name", "A stand-in for a radio at each AP, which hears a UE that stands still.")]
public sealed class RadioPlugin : Plugin<ISource, RadioSettings>
{
    public override ISource Create(RadioSettings settings, StageContext context)
    {
        double carrierHz = context.Site.CarrierHz ?? throw context.BadSetting(".carrier_hz", "this radio needs the carrier", "Add it.");
        if (context.Site.Aps.FirstOrDefault(ap => ap.Array is null) is { } bare)
            throw context.BadSetting($".aps.{bare.Index}", $"AP '{bare.Id}' has no array", "Add one.");
        return new RadioSource(settings, context.Site, carrierHz);
    }
}

public sealed class RadioSettings
{
    [Description("Where the stand-in's UE is.")]
    public Vec3 UeM { get; init; } = new(3, 2, 1);

    [Description("The snapshots in a second."), Range(1, 1000.0)]
    public double SnapshotRateHz { get; init; } = 100;
}

// The host reconnects, records, lines up the APs and replays. A radio only delivers bytes and says what they mean.
internal sealed class RadioSource(RadioSettings settings, Site site, double carrierHz) : ILiveSource
{
    private const int Tones = 64;
    private const double SampleRateHz = 200e6;

    public SignalDescription Describe(AccessPoint ap) => new() { Layout = LayoutOf(FormatOf(ap)) };

    public IReadOnlyList<IReceiver> CreateReceivers() => [.. site.Aps.Select(ap => new StandIn(ap, FormatOf(ap), settings.UeM))];

    public ISnapshotDecoder CreateDecoder(AccessPoint ap, SampleFormat format) => new Decoder(LayoutOf(format));

    private static SnapshotLayout LayoutOf(SampleFormat format) => new(
        format.Channels,
        Enumerable.Range(-format.SampleCount / 2, format.SampleCount).Select(bin => format.CarrierHz + bin * format.SampleRateHz / format.SampleCount));

    private SampleFormat FormatOf(AccessPoint ap) => new()
    {
        DataType = "cf32_le",
        Channels = ap.Array!.PortCount,
        SampleCount = Tones,
        SampleRateHz = SampleRateHz,
        CarrierHz = carrierHz,
        SnapshotRateHz = settings.SnapshotRateHz,
    };

    private sealed class StandIn(AccessPoint ap, SampleFormat format, Vec3 ueM) : IReceiver
    {
        public string Name => $"stand-in for {ap.Id}";

        public IReadOnlyList<AccessPoint> Aps => [ap];

        public bool SharesNumbering => true;

        // Open your device here with `using`, and yield what it reads.
        public IEnumerable<RawSnapshot> Receive(CancellationToken cancellationToken)
        {
            byte[] samples = LineOfSight();
            for (long number = 0; !cancellationToken.WaitHandle.WaitOne(TimeSpan.FromSeconds(1 / format.SnapshotRateHz)); number++)
                yield return new(ap, number, format, samples);
        }

        private byte[] LineOfSight()
        {
            var response = new Complex[2 * format.Channels];
            double delayS = (ueM - ap.PositionM).Length / Physics.LightSpeedMPerS;
            var samples = new List<float>();
            foreach (double frequencyHz in LayoutOf(format).FrequenciesHz)
            {
                ap.Array!.At(frequencyHz).Evaluate(ap.DirectionTo(ueM), response);
                foreach (Complex vertical in response[..format.Channels])
                {
                    Complex value = vertical * Complex.FromPolarCoordinates(0.1, -Math.Tau * frequencyHz * delayS);
                    samples.AddRange((float)value.Real, (float)value.Imaginary);
                }
            }

            return MemoryMarshal.AsBytes(samples.ToArray().AsSpan()).ToArray();
        }
    }

    // The stand-in's samples are already the channel on each tone. A real decoder takes an FFT and divides by what was sent.
    private sealed class Decoder(SnapshotLayout layout) : ISnapshotDecoder
    {
        public Snapshot Decode(Envelope envelope, ReadOnlySpan<byte> bytes)
        {
            ReadOnlySpan<float> parts = MemoryMarshal.Cast<byte, float>(bytes);
            var snapshot = new Snapshot(envelope, layout);
            for (int i = 0; i < layout.PortCount * layout.ToneCount; i++)
                snapshot[i % layout.PortCount, i / layout.PortCount] = new(parts[2 * i], parts[2 * i + 1]);
            return snapshot;
        }
    }
}
