using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Numerics;
using System.Runtime.CompilerServices;
using DMimo;

namespace Your_Plugin;

[Plugin("plugin-name", "Channel responses from a raw binary file.")]
public sealed class SourcePlugin : Plugin<ISource, SourceSettings>
{
    public override ISource Create(SourceSettings settings, StageContext context)
    {
        double carrierHz = context.Site.CarrierHz ?? throw context.BadSetting(".carrier_hz", "this source needs the carrier", "Add it.");
        double[] tonesHz = [.. Enumerable.Range(-(settings.Tones / 2), settings.Tones).Select(bin => carrierHz + bin * settings.ToneSpacingHz)];

        // Make each layout once: later stages keep their tables for as long as they see the same one.
        SnapshotLayout LayoutOf(AccessPoint ap) => ap.Array is { } array
            ? new(array.PortCount, tonesHz)
            : throw context.BadSetting($".aps.{ap.Index}", $"AP '{ap.Id}' has no array", "Give it one from the arrays section.");
        return new RawFileSource(settings, [.. context.Site.Aps.Select(LayoutOf)], context);
    }
}

public sealed class SourceSettings
{
    [Description("The file to read if the command names no recording."), FilePath]
    public string? File { get; init; }

    [Description("The tones of a response, centred on the carrier."), Range(2, 65536)]
    public int Tones { get; init; } = 32;

    [Description("The distance between tones."), Range(1, 1e9)]
    public double ToneSpacingHz { get; init; } = 10e6;

    [Description("The steps in a second."), Range(0.001, 1e6)]
    public double SnapshotRateHz { get; init; } = 10;
}

// The file holds little-endian float32 pairs of I and Q, in the order step, AP, port, tone.
internal sealed class RawFileSource(SourceSettings settings, SnapshotLayout[] layouts, StageContext context) : ISource
{
    public SignalDescription Describe(AccessPoint ap) => new() { Layout = layouts[ap.Index] };

    public async IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        string path = recording.Path.Length > 0 ? recording.Path : settings.File ?? "RECORDING";
        if (!File.Exists(path))
            throw new InputException(path, "there is no such file", "Name the recording, or set source.file.");
        await using FileStream file = File.OpenRead(path);
        byte[] bytes = new byte[2 * sizeof(float) * layouts.Sum(layout => layout.PortCount * layout.ToneCount)];
        long steps = Math.DivRem(file.Length, bytes.Length, out long spareBytes);
        if (steps == 0)
            throw new InputException(path, $"it holds no whole step of {bytes.Length} bytes", "Check source.tones and the APs' arrays.");
        if (spareBytes > 0)
            context.Warn("file-cut-short", $"{path} ends in the middle of a step. Check source.tones. Its {steps} whole steps are used.");

        for (long step = 0; step < steps; step++)
        {
            await file.ReadExactlyAsync(bytes, cancellationToken);
            double timeS = step / settings.SnapshotRateHz;
            using var values = new BinaryReader(new MemoryStream(bytes));
            ApInput[] snapshots = [.. context.Site.Aps.Select(ap => ReadSnapshot(values, new(ap, step, timeS)))];
            yield return new(step, timeS, snapshots) { Progress = (step + 1.0) / steps };
        }
    }

    // The host disposes of the snapshot. A delay τ must multiply the response by exp(−j2πfτ); conjugate data that turn the other way.
    private Snapshot ReadSnapshot(BinaryReader values, Envelope envelope)
    {
        var snapshot = new Snapshot(envelope, layouts[envelope.Ap.Index]);
        for (int port = 0; port < snapshot.Layout.PortCount; port++)
        {
            for (int tone = 0; tone < snapshot.Layout.ToneCount; tone++)
                snapshot[port, tone] = new Complex(values.ReadSingle(), values.ReadSingle());
        }

        return snapshot;
    }
}
