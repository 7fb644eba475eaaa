using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Plugins.BleCte;

/// <summary>One AP's log during a replay.</summary>
internal sealed class Locator : IDisposable
{
    // Below this share, stuck packets are as ordinary as corrupt ones.
    private const double NotableStuckShare = 0.01;

    private readonly ToneDecoder _decoder;
    private readonly int _referenceSamples;
    private readonly string? _spacingWarning;
    private readonly Func<int, SnapshotLayout> _layoutOfChannel;
    private int _packets;
    private int _corruptPackets;
    private int _cutPackets;
    private int _stuckPackets;

    public Locator(AccessPoint ap, string path, BleCteSettings settings, SequenceClock? clock, Func<int, SnapshotLayout> layoutOfChannel)
    {
        Ap = ap;
        _layoutOfChannel = layoutOfChannel;
        _referenceSamples = settings.ReferenceSamples;
        int ports = layoutOfChannel(0).PortCount;
        var parser = new IqReportParser(settings.ReferenceSamples + ports, settings.Conjugate);
        IEnumerable<IqReport> reports = IqReportFile.Scan(path, parser, withSamples: true).Select(entry => entry.Report);
        (double samplePeriodS, _spacingWarning) = SampleSpacing.Of(path, reports, settings, ports);
        _decoder = new(settings, ports, samplePeriodS);
        File = new(path, parser, clock);
    }

    public AccessPoint Ap { get; }

    public IqReportFile File { get; }

    /// <summary>The next report as a snapshot, or null if it is corrupt.</summary>
    public Snapshot? Take(long sequence, double timeS)
    {
        IqReport report = File.Next!;
        File.Advance();
        _packets++;
        (Complex[] samples, bool isStuck) = StuckSamples.Cut(report.Samples, _referenceSamples, _decoder.LeastSamples);
        _stuckPackets += isStuck ? 1 : 0;
        if (samples.Length < _decoder.LeastSamples)
            return null;
        _cutPackets += isStuck ? 1 : 0;
        if (_decoder.Decode(samples) is not { } values)
        {
            _corruptPackets++;
            return null;
        }

        // The receiver's gain control hides the level from the samples; the RSSI gives it back.
        var snapshot = new Snapshot(new(Ap, sequence, timeS), _layoutOfChannel(report.Channel));
        foreach ((int port, Complex value) in values.Index())
            snapshot[port, 0] = Decibels.ToAmplitude(report.RssiDbm ?? 0) * value;
        return snapshot;
    }

    /// <summary>What the user should know about the part that was read. A few corrupt packets are ordinary.</summary>
    public IEnumerable<RunWarning> Warnings()
    {
        if (File.FirstBadLine is var (line, problem))
            yield return new("rows-skipped", $"{File.Path}, line {line}: {problem}. {File.BadLines} such lines are skipped.", Ap);
        else if (_packets == 0 && File.Next is null)
            yield return new("ap-missing", $"{File.Path} is empty. AP '{Ap.Id}' is left out.", Ap);
        if (_stuckPackets > NotableStuckShare * _packets)
        {
            yield return new(
                "samples-stuck",
                $"{File.Path}: {_stuckPackets} of {_packets} packets end in one repeated value, so the samples are stuck. "
                    + $"{_cutPackets} are cut before it, and {_stuckPackets - _cutPackets} are dropped for lack of a whole round. "
                    + "Check that the tag's tone lasts as long as the receiver samples, and that the logger copies the whole report.",
                Ap);
        }

        if (_corruptPackets > 0.25 * _packets)
        {
            yield return new(
                "snapshot-unusable",
                $"{File.Path}: {_corruptPackets} of {_packets} packets are zeros or do not repeat after switch_period samples. AP '{Ap.Id}' is left out of those steps.",
                Ap);
        }

        if (_spacingWarning is not null)
            yield return new("rate-differs", _spacingWarning, Ap);
        if (File.RestartLine is { } restart)
        {
            yield return new(
                "times-uncertain",
                $"{File.Path}, line {restart}: the sequence starts again, so the tag restarted or two logs were joined. "
                    + $"The pause is taken as {SequenceClock.RestartPauseS} s, and later times are uncertain. Split the logs there.",
                Ap);
        }
    }

    public void Dispose() => File.Dispose();
}
