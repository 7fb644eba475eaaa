using System.Globalization;
using System.Text.Json.Nodes;
using DMimo.Formats;
using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>What is known of a snapshot beyond its samples.</summary>
/// <param name="Device">The receiver's name.</param>
/// <param name="Time">When it was sampled.</param>
/// <param name="LossBefore">Why the snapshots before it are missing, if that is known.</param>
/// <param name="IsRestart">Whether the receiver was reopened or restarted since the AP's last snapshot.</param>
internal readonly record struct Circumstances(string Device, DateTimeOffset Time, string? LossBefore, bool IsRestart);

/// <summary>
/// One AP's SigMF recording. Samples are only appended, and the metadata are replaced in one step and say how many snapshots
/// they vouch for. So whenever the process dies, no snapshot can be read at a wrong time.
/// </summary>
internal sealed class ApRecorder : IDisposable
{
    private readonly FileStream _data;
    private readonly JsonObject _meta;
    private readonly JsonArray _captures = [];
    private readonly JsonArray _gaps = [];
    private readonly Placements? _placements;
    private SampleFormat _format;
    private long _snapshots;
    private long _bytes;
    private long _nextSequence;
    private long _vouched = -1;

    public ApRecorder(string stem, AccessPoint ap, SampleFormat format, string device, JsonObject profile, Placements? placements)
    {
        (MetaPath, _format, _placements) = (stem + SigMfFile.Meta, format, placements);
        int version = placements is null ? CaptureKeys.CaptureVersion : CaptureKeys.NodeVersion;
        _meta = SigMfMeta.Create(format.DataType, format.SampleRateHz, _captures, _gaps);
        JsonObject global = _meta["global"]!.AsObject();
        global["core:num_channels"] = format.Channels;
        global["core:hw"] = device;
        global["core:extensions"] = new JsonArray(new JsonObject { ["name"] = "dmimo", ["version"] = $"{version}.0.0", ["optional"] = true });
        (global[CaptureKeys.Version], global[CaptureKeys.Ap], global[CaptureKeys.Channel]) = (version, ap.Id, ap.Channel);
        (global[CaptureKeys.SnapshotSamples], global[CaptureKeys.SnapshotRate]) = (format.SampleCount, format.SnapshotRateHz);
        (global[CaptureKeys.Snapshots], global[CaptureKeys.Closed], global[CaptureKeys.Profile]) = (0, false, profile.DeepClone());
        _data = new(stem + SigMfFile.Data, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
    }

    public string MetaPath { get; }

    private long Samples => _snapshots * _format.SampleCount;

    public void Write(RawInput input, Circumstances circumstances)
    {
        try
        {
            RandomAccess.Write(_data.SafeFileHandle, input.Samples, _bytes);
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw FileSizeLimit.Explain(Path.GetFileName(_data.Name), error);
        }

        long sequence = input.Envelope.Sequence;
        if (_snapshots == 0 || sequence != _nextSequence || circumstances.IsRestart || input.Format != _format)
        {
            NoteGap(sequence, circumstances.LossBefore);
            _captures.Add(new JsonObject
            {
                ["core:sample_start"] = Samples,
                ["core:global_index"] = sequence * _format.SampleCount,
                ["core:frequency"] = input.Format.CarrierHz,
                ["core:datetime"] = circumstances.Time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture),
                [CaptureKeys.Sequence] = sequence,
                [CaptureKeys.Restarted] = circumstances.IsRestart,
            });
        }

        (_format, _snapshots, _bytes, _nextSequence) = (input.Format, _snapshots + 1, _bytes + input.Length, sequence + 1);
    }

    /// <summary>Metadata that vouch for all that has been written, or null if they have not changed since they were last taken.</summary>
    public byte[]? TakeMetadata()
    {
        if (_vouched == _snapshots)
            return null;
        _meta["global"]![CaptureKeys.Snapshots] = _vouched = _snapshots;
        NotePlacements();
        return SigMfMeta.Encode(_meta);
    }

    /// <summary>Cuts off a snapshot that a full disk left unfinished, and marks the recording as closed.</summary>
    public void Close(long endSequence, string? loss)
    {
        RandomAccess.SetLength(_data.SafeFileHandle, _bytes);
        NoteGap(endSequence, loss);
        NotePlacements();
        (_meta["global"]![CaptureKeys.Snapshots], _meta["global"]![CaptureKeys.Closed]) = (_snapshots, true);
        SigMfMeta.Replace(MetaPath, _meta);
    }

    public void FlushToDisk() => RandomAccess.FlushToDisk(_data.SafeFileHandle);

    public void Dispose() => _data.Dispose();

    private void NotePlacements()
    {
        if (_placements is not null)
            _meta["global"]![CaptureKeys.Placements] = _placements.ToJson();
    }

    private void NoteGap(long untilSequence, string? reason)
    {
        if (untilSequence <= _nextSequence)
            return;
        _gaps.Add(new JsonObject
        {
            ["core:sample_start"] = Samples,
            ["core:sample_count"] = 0,
            ["core:label"] = "gap",
            ["core:comment"] = reason ?? "not delivered",
            [CaptureKeys.Sequence] = _nextSequence,
            [CaptureKeys.Lost] = untilSequence - _nextSequence,
        });
    }
}
