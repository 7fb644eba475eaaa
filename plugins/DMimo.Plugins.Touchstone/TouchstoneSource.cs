using DMimo.Formats;
using DMimo.Formats.Text;
using DMimo.Formats.Touchstone;

namespace DMimo.Plugins.Touchstone;

internal sealed class TouchstoneSource(TouchstoneSourceSettings settings, StageContext context) : ISource
{
    private static double[] EvenlySpaced(double firstHz, double lastHz, int count) =>
        [.. Enumerable.Range(0, count).Select(i => firstHz + (lastHz - firstHz) * i / Math.Max(1, count - 1))];

    private readonly Dictionary<int, SnapshotLayout> _layouts = [];

    public SignalDescription Describe(AccessPoint ap) =>
        new() { Layout = settings is { StartHz: { } startHz, StopHz: { } stopHz, Points: { } points } ? LayoutOf(ap, EvenlySpaced(startHz, stopHz, points)) : null };

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) => Steps(recording, cancellationToken).ToAsyncEnumerable();

    private IEnumerable<SourceStep> Steps(Recording recording, CancellationToken cancellationToken)
    {
        IGrouping<int, MatchedFile>[] steps = [.. FilesOf(recording).GroupBy(file => ApSweeps.NumberOf(file, "step", 0)).OrderBy(step => step.Key)];
        bool hasDelivered = false;
        foreach ((int done, IGrouping<int, MatchedFile> step) in steps.Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            long sequence = step.Key - steps[0].Key;
            var sweeps = new Dictionary<string, Sweep>();
            Sweep Read(string path) => sweeps.TryGetValue(path, out Sweep? sweep) ? sweep : sweeps[path] = TouchstoneFile.Read(path);
            var inputs = new List<ApInput>();
            foreach (AccessPoint ap in context.Site.Aps)
            {
                try
                {
                    if (ApSweeps.Of(ap, [.. step], settings, Read, recording.IsCalibration) is { } found)
                    {
                        inputs.Add(SnapshotOf(new(ap, sequence, sequence / settings.SnapshotRateHz), found));
                    }
                    else
                    {
                        context.Warn(
                            "file-missing",
                            $"{recording.Path} has no file of AP '{ap.Id}' in some steps, and it is left out of those.",
                            ap);
                    }
                }
                catch (InputException error) when (hasDelivered)
                {
                    context.Warn("file-unreadable", $"{error.Message} That sweep is left out.");
                }
            }

            hasDelivered |= inputs.Count > 0;
            yield return new(sequence, sequence / settings.SnapshotRateHz, inputs) { Progress = (done + 1.0) / steps.Length };
        }
    }

    private IReadOnlyList<MatchedFile> FilesOf(Recording recording)
    {
        if (File.Exists(recording.Path) && (settings.Files is null || recording.IsCalibration))
            return [new(recording.Path, new Dictionary<string, string>())];
        InputFile.InFolder(recording.Path, "the Touchstone files");
        string name = settings.Files ?? throw context.BadSetting("files", "the recording is a folder, and the names of its files are not given", "Add them, such as files: \"pos{step}_{ap}_{port}.s2p\".");
        return ApSweeps.Match(Path.Combine(recording.Path, name.Replace('\\', '/')));
    }

    private Snapshot SnapshotOf(Envelope envelope, ApSweeps sweeps)
    {
        if (context.Site.CarrierHz is { } carrierHz)
            sweeps.First.CheckCovers(carrierHz, carrierHz, FormattableString.Invariant($"the carrier at {carrierHz:G6} Hz"));
        FileLimits.Check(sweeps.First.Path, (double)sweeps.Traces.Count * sweeps.First.FrequenciesHz.Count, FileLimits.SnapshotValues, "values in a snapshot");
        if (sweeps.Traces.Any(trace => trace.All(value => value == 0)))
        {
            context.Warn(
                "port-dead",
                $"A trace of AP '{envelope.Ap.Id}' is zero, or -inf dB, at every frequency, "
                    + "as one that was not measured is. Check that source.parameters names the measured ones.",
                envelope.Ap);
        }

        var snapshot = new Snapshot(envelope, LayoutOf(envelope.Ap, sweeps.First.FrequenciesHz));
        for (int port = 0; port < sweeps.Traces.Count; port++)
        {
            for (int tone = 0; tone < snapshot.Layout.ToneCount; tone++)
                snapshot[port, tone] = sweeps.Traces[port][tone];
        }

        return snapshot;
    }

    // One instance for like snapshots, because stages key their tables on it.
    private SnapshotLayout LayoutOf(AccessPoint ap, IReadOnlyList<double> frequenciesHz)
    {
        int ports = ap.Array!.PortCount;
        lock (_layouts)
            return _layouts.TryGetValue(ports, out SnapshotLayout? known) && known.FrequenciesHz.SequenceEqual(frequenciesHz) ? known : _layouts[ports] = new(ports, frequenciesHz);
    }
}
