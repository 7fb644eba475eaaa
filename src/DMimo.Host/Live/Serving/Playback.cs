using System.Runtime.CompilerServices;
using DMimo.Formats.SigMf;
using DMimo.Sounding;

namespace DMimo.Host;

/// <summary>A recording as raw snapshots. Samples stay as they were recorded; responses, as from a simulator, become tones.</summary>
internal sealed class Playback
{
    private const int StepsForRate = 100;

    private readonly string _name;
    private readonly Func<CancellationToken, IAsyncEnumerable<SourceStep>> _read;
    private readonly WarningHandler _warn;
    private readonly bool _hasOwnChannels;
    private readonly ConditionalWeakTable<SnapshotLayout, SampleFormat> _formats = [];
    private readonly HashSet<int> _toldToneCounts = [];
    private double _rateHz;

    private Playback(string name, IReadOnlyList<AccessPoint> aps, Func<CancellationToken, IAsyncEnumerable<SourceStep>> read, WarningHandler warn)
    {
        (_name, _read, _warn) = (name.Length > 0 ? name : "RECORDING", read, warn);
        _hasOwnChannels = aps.DistinctBy(ap => ap.Channel).Count() == aps.Count && aps.All(ap => ap.Channel <= ushort.MaxValue);
        if (!_hasOwnChannels)
        {
            warn(
                "channels-renumbered",
                $"The APs share channel numbers, so they are served on the channels 0 to {aps.Count - 1}, in their order.");
        }
    }

    public static Playback Of(string recording, ISource source, Site site, WarningHandler warn) =>
        new(recording, site.Aps, cancellationToken => source.ReadAsync(new(recording), cancellationToken), warn);

    /// <summary>A capture describes itself, and needs no profile.</summary>
    public static Playback OfCapture(string recording, WarningHandler warn)
    {
        CapturedRecording captured = CapturedRecording.TryOpen(recording)
            ?? throw new InputException(recording.Length > 0 ? recording : "RECORDING", "there is no captured recording here", "For any other recording, give the profile that replays it with --profile.");
        var site = new Site(new(default, default), captured.Aps);
        IReadOnlyList<RecordedStream> streams = captured.StreamsOf(site, isCalibration: false, warn);
        return new(recording, site.Aps, cancellationToken => StreamReplay.Read(streams, null, cancellationToken).ToAsyncEnumerable(), warn);
    }

    /// <summary>The frames of each step, valid until the next is asked for. Numbers count from 0, and on through every repetition.</summary>
    public async IAsyncEnumerable<IReadOnlyList<(TcpFrame Frame, RawInput Input)>> ReadAsync(bool isLooping, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        long end = 0;
        do
        {
            long? offset = null;
            await foreach (SourceStep step in _read(cancellationToken).Where(step => step.Inputs.Count > 0))
            {
                if (_rateHz == 0 && step.Inputs[0] is not RawInput)
                    _rateHz = await MeasureRateAsync(cancellationToken);
                long number = step.Sequence + (offset ??= end - step.Sequence);
                RawInput[] inputs = [.. step.Inputs.Select(input => input as RawInput ?? TonesOf(input))];
                yield return [.. inputs.Select(input => (new TcpFrame(_hasOwnChannels ? input.Envelope.Ap.Channel : input.Envelope.Ap.Index, number, input.Format), input))];
                Array.ForEach(inputs, input => input.Dispose());
                end = number + 1;
            }

            if (offset is null)
                throw new InputException(_name, "it holds no snapshot", "Name another recording.");
        }
        while (isLooping);
    }

    private async Task<double> MeasureRateAsync(CancellationToken cancellationToken)
    {
        SourceStep? first = null, last = null;
        await foreach (SourceStep step in _read(cancellationToken).Take(StepsForRate))
        {
            (first, last) = (first ?? step, step);
            foreach (ApInput input in step.Inputs)
                input.Dispose();
        }

        return last?.TimeS > first?.TimeS ? Math.Round((last.Sequence - first.Sequence) / (last.TimeS - first.TimeS), 6) : 1;
    }

    private RawInput TonesOf(ApInput input)
    {
        using (input)
        {
            using Snapshot snapshot = input as Snapshot ?? (input as EncodedSnapshot)?.Decode()
                ?? throw new InputException(_name, "it holds paths, and the framing carries only samples", "Replay it with dmimo run --pace.");
            SampleFormat format = _formats.GetValue(snapshot.Layout, FormatOf);
            var raw = new RawInput(snapshot.Envelope, format, format.SampleCount * 2 * sizeof(float));
            ToneDecoder.Encode(snapshot, raw.Samples);
            return raw;
        }
    }

    private SampleFormat FormatOf(SnapshotLayout layout)
    {
        IReadOnlyList<double> tones = layout.FrequenciesHz;
        double spacingHz = (tones[^1] - tones[0]) / (tones.Count - 1);
        if (!tones.Index().All(tone => Math.Abs(tones[0] + tone.Index * spacingHz - tone.Item) < 1e-3 * spacingHz))
            throw new InputException(_name, "its tones are not evenly spaced, and the framing carries no list of frequencies", "Replay it with dmimo run --pace.");
        if (_toldToneCounts.Add(tones.Count))
        {
            _warn(
                "serves-responses",
                $"{_name} holds responses, not samples. Receive them with content: tones and tones: {tones.Count}.");
        }

        return new() { DataType = SampleType.Cf32, SampleCount = layout.PortCount * tones.Count, SampleRateHz = spacingHz * tones.Count, CarrierHz = tones[tones.Count / 2], SnapshotRateHz = _rateHz };
    }
}
