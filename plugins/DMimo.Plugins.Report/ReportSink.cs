using DMimo.Formats.Report;
using DMimo.Formats.Results;

namespace DMimo.Plugins.Report;

/// <summary>During the run it only keeps an even, bounded choice of the steps. All the work on them is done once, at the end.</summary>
internal sealed class ReportSink : ISink
{
    private readonly string _folder;
    private readonly Site _site;
    private readonly ISource _source;
    private readonly Buckets<StepResult> _tracked;
    private readonly Buckets<Stretch> _activity;
    private readonly Buckets<PathSet>[] _snapshots;

    public ReportSink(string folder, Site site, ISource source)
    {
        // Many APs share the page's size between them.
        int samples = 2 * Math.Clamp(1536 / site.Aps.Count, 8, 128);
        (_folder, _site, _source) = (folder, site, source);
        _tracked = new(samples, (earlier, _) => earlier);
        _activity = new(2 * samples, Join);
        _snapshots = [.. site.Aps.Select(_ => new Buckets<PathSet>(samples, (earlier, _) => earlier))];
    }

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

    public ValueTask CompleteAsync()
    {
        if (_activity.Items.Count > 0)
        {
            var bounds = new MeasuredBounds(_site, _source, _tracked.Items);
            ApDigest[] aps = Array.ConvertAll(_snapshots, kept => new ApDigest(kept.Stride, [.. kept.Items.Select(ChannelStatistics.Of)]));
            DigestWriter.Write(Path.Combine(_folder, ResultFiles.Digest), new(aps, _activity.Items, bounds.AtTracks, bounds.Map()));
        }

        // By way of the files, so that `dmimo report` cannot give anything else.
        ReportPage.Write(new(_folder), _folder);
        return ValueTask.CompletedTask;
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
