using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Plugins.BleCte;

/// <summary>One AP's log during a replay.</summary>
internal sealed class Locator : IDisposable
{
    private readonly ToneDecoder _decoder;
    private readonly Func<int, SnapshotLayout> _layoutOfChannel;
    private int _packets;
    private int _corruptPackets;

    public Locator(AccessPoint ap, string path, BleCteSettings settings, Func<int, SnapshotLayout> layoutOfChannel)
    {
        Ap = ap;
        _layoutOfChannel = layoutOfChannel;
        _decoder = new(settings, layoutOfChannel(0).PortCount);
        File = new(path, _decoder.LeastSamples, settings.Conjugate);
    }

    public AccessPoint Ap { get; }

    public IqReportFile File { get; }

    /// <summary>The next report as a snapshot, or null if it is corrupt.</summary>
    public Snapshot? Take(long sequence, double timeS)
    {
        IqReport report = File.Next!;
        File.Advance();
        _packets++;
        if (_decoder.Decode(report.Samples) is not { } values)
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
    public IEnumerable<string> Warnings()
    {
        if (File.FirstBadLine is var (line, problem))
            yield return $"{File.Path}, line {line}: {problem}. {File.BadLines} such lines are skipped.";
        else if (_packets == 0 && File.Next is null)
            yield return $"{File.Path} is empty. AP '{Ap.Id}' is left out.";
        if (_corruptPackets > 0.25 * _packets)
            yield return $"{File.Path}: {_corruptPackets} of {_packets} packets are zeros or do not repeat after switch_period samples. AP '{Ap.Id}' is left out of those steps.";
    }

    public void Dispose() => File.Dispose();
}
