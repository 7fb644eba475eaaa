using DMimo.Bounds;
using DMimo.Reporting;

namespace DMimo.Plugins.Report;

/// <summary>During the run it only keeps an even, bounded choice of the steps. The work on them is done once, at the end.</summary>
internal sealed class ReportSink : ISink
{
    private readonly string _folder;
    private readonly Site _site;
    private readonly Task<IReadOnlyList<ApBound>> _models;
    private readonly Buckets<StepResult> _tracked;
    private readonly Buckets<Stretch> _activity;
    private readonly Buckets<PathSet>[] _snapshots;

    public ReportSink(string folder, Site site, ISource source)
    {
        // Many APs share the page's size between them.
        int samples = 2 * Math.Clamp(1536 / site.Aps.Count, 8, 128);
        (_folder, _site) = (folder, site);
        _tracked = new(samples, (earlier, _) => earlier);
        _activity = new(2 * samples, Join);
        _snapshots = [.. site.Aps.Select(_ => new Buckets<PathSet>(samples, (earlier, _) => earlier))];

        // The patterns' tables are made while the run is starting up and leaves a core idle.
        SignalDescription[] signals = [.. site.Aps.Select(source.Describe)];
        _models = Task.Run(() => ApBound.Of(site, ap => signals[ap.Index], tabulate: true));
    }

    public IReadOnlyCollection<string> FileNames => [DigestWriter.FileName, .. ReportPage.Files];

    public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
    {
        var stretch = new Stretch(result.TimeS, result.TimeS, 1, new double[_snapshots.Length], new double[_snapshots.Length]);
        foreach (AccessPoint ap in result.SelectedAps)
            stretch.Selected[ap.Index] = 1;
        foreach (ApReport report in result.Reports)
        {
            stretch.Reported[report.Ap.Index] = 1;
            _snapshots[report.Ap.Index].Add(report.Paths);
        }

        _activity.Add(stretch);
        if (result.Tracks.Count > 0)
            _tracked.Add(result);
        return ValueTask.CompletedTask;
    }

    // The user waits for this while the cores are idle, so what can overlap does.
    public async ValueTask CompleteAsync()
    {
        Task<Digest?> digest = Task.Run(DigestAsync);
        var run = new RunResults(_folder, _ => digest.GetAwaiter().GetResult());
        Task stored = run.Digest is null ? Task.CompletedTask : Task.Run(() => DigestWriter.Write(Path.Combine(_folder, DigestWriter.FileName), run.Digest));
        try
        {
            ReportPage.Write(run, _folder);
        }
        finally
        {
            await stored;
        }
    }

    private async Task<Digest?> DigestAsync()
    {
        if (_activity.Items.Count == 0)
            return null;
        Task<ApDigest[]> aps = Task.Run(() => Array.ConvertAll(_snapshots, kept => new ApDigest(kept.Stride, [.. kept.Items.Select(ChannelStatistics.Of)])));
        var bounds = new MeasuredBounds(_site, await _models, _tracked.Items);
        BoundMap? map = bounds.Map();
        return new(await aps, _activity.Items, bounds.AtTracks, map);
    }

    private static Stretch Join(Stretch earlier, Stretch later)
    {
        for (int ap = 0; ap < earlier.Selected.Length; ap++)
        {
            earlier.Selected[ap] += later.Selected[ap];
            earlier.Reported[ap] += later.Reported[ap];
        }

        return earlier with { ToS = later.ToS, Steps = earlier.Steps + later.Steps };
    }
}
