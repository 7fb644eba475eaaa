using DMimo.Formats.SigMf;
using static System.FormattableString;

namespace DMimo.Sounding;

/// <summary>SigMF from another program. Its channels are numbered through all its recordings, and the profile says what they hold.</summary>
internal sealed class ForeignRecording
{
    private readonly string _path;
    private readonly StageContext _context;
    private readonly Chain[] _chains;
    private readonly DateTimeOffset? _start;

    public ForeignRecording(string path, bool hasIqPairs, StageContext context)
    {
        IReadOnlyList<SigMfRecording> recordings = SigMfFile.Open(path);
        (_path, _context) = (path, context);
        _chains = [.. recordings.SelectMany(recording => ChainsOf(recording, hasIqPairs))];
        _start = recordings.Min(recording => recording.Captures[0].Time);
    }

    public IReadOnlyList<RecordedStream> StreamsOf(SoundingPlan[] plans)
    {
        SiteChecks.RequireOwnChannels(_context.Site.Aps, _context, ap => plans[ap.Index].Chains);
        RecordedStream[] streams = [.. _context.Site.Aps.Select(ap => StreamOf(ap, plans[ap.Index]))];
        IEnumerable<SigMfRecording> used = streams.SelectMany(stream => stream.Chains).Select(chain => chain.Recording);
        foreach (string warning in SampleTypeCheck.WarningsOf(used.Distinct()))
            _context.Warn("sample-type-doubtful", warning);
        if (streams.SelectMany(stream => stream.Segments).Select(segment => segment.Format.SnapshotRateHz).Distinct().Count() > 1)
            throw new InputException(_path, "its recordings have different sample rates, so their snapshots fall at different times", "Record all APs at one rate.");
        return streams.Any(stream => stream.Segments.Count > 0)
            ? streams
            : throw new InputException(_path, $"it holds no whole snapshot of {plans[0].SampleCount} samples", "Check content, slots and fft_size in the profile's source section.");
    }

    private IEnumerable<Chain> ChainsOf(SigMfRecording recording, bool hasIqPairs)
    {
        if (hasIqPairs && (recording.Type.IsComplex || recording.Channels % 2 != 0))
            throw _context.BadSetting("iq_pairs", $"{recording.Name} has {recording.Channels} channels of {recording.Type.Name}, which are no pairs of real ones", "Remove iq_pairs.");
        int bytes = recording.Type.Bytes * (hasIqPairs ? 2 : 1);
        return Enumerable.Range(0, recording.RowBytes / bytes).Select(channel => new Chain(recording, channel * bytes, bytes));
    }

    private RecordedStream StreamOf(AccessPoint ap, SoundingPlan plan)
    {
        Chain[] chains = [.. _chains.Skip(ap.Channel).Take(plan.Chains)];
        if (chains.Length < plan.Chains)
        {
            throw new InputException(_path, $"AP '{ap.Id}' takes {plan.Chains} of the channels, from channel {ap.Channel} on, and there are {_chains.Length}",
                "Correct the AP's channel, or slots, which is the number of ports that share one channel.");
        }

        List<RecordedSegment>[] ofEach = [.. chains.DistinctBy(chain => chain.Recording).Select(chain => SegmentsOf(chain, plan))];
        return ofEach.All(segments => segments.SequenceEqual(ofEach[0]))
            ? new(ap, chains, ofEach[0])
            : throw new InputException(_path, $"the recordings of AP '{ap.Id}' differ in their type, rate, length or captures", "The channels of one AP must be recorded together.");
    }

    private List<RecordedSegment> SegmentsOf(Chain chain, SoundingPlan plan)
    {
        SigMfRecording recording = chain.Recording;
        SampleType type = recording.Type with { IsComplex = recording.Type.IsComplex || chain.Bytes > recording.Type.Bytes };
        double rateHz = plan.Content == SnapshotContent.Tones ? plan.Signal.SampleRateHz : recording.SampleRateHz ?? plan.Signal.SampleRateHz;
        if (rateHz != plan.Signal.SampleRateHz)
        {
            _context.Warn(
                "rate-differs",
                Invariant($"{recording.Name} was sampled at {rateHz:0.###} Hz, and the profile has {plan.Signal.SampleRateHz:0.###} Hz. The recorded rate is used."));
        }

        // With real samples, core:frequency may mean either the carrier or the mixer's oscillator.
        SampleFormat FormatOf(SigMfCapture capture) => plan.FormatOf(type.Name, rateHz, type.IsComplex && capture.FrequencyHz is > 0 and double hz ? hz : plan.CarrierHz);
        List<RecordedSegment> segments = new CaptureTiming(recording, plan, rateHz, _context.Warn).SegmentsOf(FormatOf, _start);
        if (segments.Count > 0 && segments[0].Format.CarrierHz != plan.CarrierHz)
        {
            _context.Warn(
                "carrier-differs",
                Invariant($"{recording.Name} was recorded at {segments[0].Format.CarrierHz:0.###} Hz, and the profile has {plan.CarrierHz:0.###} Hz. The recorded carrier is used."));
        }

        return segments;
    }
}
