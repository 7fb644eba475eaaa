using DMimo.Formats.Results;
using DMimo.Reporting.Plots;

namespace DMimo.Reporting;

/// <summary>Writes report.html, which has no script and loads nothing, and each of its figures as an SVG file.</summary>
internal sealed class ReportPage
{
    public const string WithoutDigest = $"There is no {ResultFiles.Digest}, so the report lacks the bound and what each AP saw. Replay the recording to get them.";

    private const string Head = """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <link rel="icon" href="data:,">
        <title>dmimo report</title>
        <style>
        body { font: 15px/1.45 system-ui, Helvetica, Arial, sans-serif; color: #111; background: #fff; max-width: 1000px; margin: 0 auto; padding: 16px; overflow-wrap: anywhere; }
        h1 { margin: 8px 0 0; } h2 { margin: 32px 0 12px; border-bottom: 1px solid #ccc; } h3 { margin: 24px 0 4px; } h2, h3 { break-after: avoid; }
        a { color: #00619a; } nav { display: flex; flex-wrap: wrap; gap: 2px 18px; } .muted, dt, caption { color: #555; }
        .alert { background: #fff4dc; border-left: 4px solid #e69f00; padding: 8px 12px; }
        .tiles { display: grid; grid-template-columns: repeat(auto-fill, minmax(132px, 1fr)); gap: 8px; }
        .tiles div { background: #f2f4f6; border-radius: 6px; padding: 8px 9px; } dt { font-size: 12px; } dd { margin: 0; font-size: 21px; font-weight: 600; }
        .figures { display: flex; flex-wrap: wrap; align-items: flex-start; } figure { margin: 0 0 4px; max-width: 100%; break-inside: avoid; }
        figure > svg { display: block; max-width: 100%; height: auto; } figcaption { font-size: 11px; color: #666; padding: 0 8px 8px; }
        .wide { overflow-x: auto; } table { border-collapse: collapse; width: 100%; font-size: 13px; white-space: nowrap; font-variant-numeric: tabular-nums; } caption { text-align: left; }
        td, th { text-align: right; padding: 3px 8px; border-bottom: 1px solid #e4e4e4; } th:first-child { text-align: left; }
        pre { background: #f2f4f6; border-radius: 6px; padding: 12px; font-size: 12px; white-space: pre-wrap; }
        @media print { body { zoom: 0.68; } nav, figcaption { display: none; } }
        </style>

        """;

    private readonly Svg _html = new();
    private readonly RunResults _run;
    private readonly string _figures;

    private ReportPage(RunResults run, string figures) => (_run, _figures) = (run, figures);

    public static IReadOnlyList<string> Files { get; } = [ResultFiles.Report, $"{ResultFiles.Figures}/*.svg"];

    public static void Write(RunResults run, string folder)
    {
        var page = new ReportPage(run, Directory.CreateDirectory(Path.Combine(folder, ResultFiles.Figures)).FullName);
        page.WriteHeader();
        page.WriteSections();
        File.WriteAllText(Path.Combine(folder, ResultFiles.Report), page._html.Raw("</html>\n").ToString());
    }

    private void WriteHeader()
    {
        RunFacts facts = _run.Facts;
        _html.Raw(Head).Raw("<h1>dmimo report</h1>\n<p class=\"muted\">")
            .Escaped($"{(facts.Recording.Length > 0 ? facts.Recording + " · " : "")}source {facts.Source} · {facts.Aps.Count} APs · dmimo {facts.Version}").Raw("</p>\n<nav>")
            .Raw("<a href=\"#tracks\">Tracks</a>").Raw(facts.Estimates.Count == 0 ? "" : "<a href=\"#estimates\">Clocks and biases</a>")
            .Raw(_run.Digest is null ? "" : "<a href=\"#aps\">APs</a>")
            .Raw($"<a href=\"#time\">Processing</a><a href=\"#warnings\">Warnings ({facts.Warnings.Count})</a><a href=\"#profile\">Profile</a></nav>\n");
        if (!facts.IsComplete)
            _html.Raw("<p class=\"alert\">This run was stopped before its end. The report covers the steps that were finished.</p>\n");
        if (facts.Warnings.Count > 0)
            _html.Raw($"<p class=\"alert\">This run gave <a href=\"#warnings\">{facts.Warnings.Count} warning{(facts.Warnings.Count > 1 ? "s" : "")}</a>.</p>\n");
        if (_run.Digest is null)
            _html.Raw("<p class=\"alert\">").Escaped(WithoutDigest).Raw("</p>\n");
        Headline.WriteTiles(_html, _run);
    }

    private void WriteSections()
    {
        Task<NamedFigure[][]> apFigures = Task.Run(() => _run.Digest?.Aps.Select(FiguresOf).ToArray() ?? []);
        Section("h2", "tracks", "Tracks", new("floor-plan", FloorPlan.Of(_run)), new("error-over-time", ErrorFigures.OverTime(_run)), new("error-cdf", ErrorFigures.Cdf(_run)));
        if (_run.Facts.Estimates.Count > 0)
            EstimateTable.Write(_html, _run.Facts.Estimates);
        if (_run.Digest is { } digest)
            WriteAps(digest, apFigures.GetAwaiter().GetResult());
        Section("h2", "time", "Processing", new NamedFigure("time-by-stage", RunFigures.Stages(_run.Facts)));
        _html.Raw("<h2 id=\"warnings\">Warnings</h2>\n").Raw(_run.Facts.Warnings.Count == 0 ? "<p>None.</p>\n" : "<ol>\n");
        foreach (string warning in _run.Facts.Warnings)
            _html.Raw("<li>").Escaped(warning).Raw("</li>\n");
        _html.Raw(_run.Facts.Warnings.Count == 0 ? "" : "</ol>\n").Raw("<h2 id=\"profile\">Resolved profile</h2>\n<pre>").Escaped(_run.Facts.ProfileYaml).Raw("</pre>\n");
    }

    private NamedFigure[] FiguresOf(ApDigest ap, int index)
    {
        // The number keeps file names apart when ids differ only in what a file name cannot hold.
        string id = _run.Facts.Aps[index].Id, stem = $"ap-{index + 1}-{new string(Array.ConvertAll(id[..Math.Min(id.Length, 32)].ToCharArray(), c => char.IsAsciiLetterOrDigit(c) ? c : '_'))}";
        var figures = new ChannelFigures(_run, id, ap);
        Figure? angles = figures.Angles();
        return [new($"{stem}-over-time", figures.OverTime(isAlone: angles is null)), new($"{stem}-angles", angles), new($"{stem}-statistics", figures.Statistics())];
    }

    private void WriteAps(Digest digest, NamedFigure[][] figures)
    {
        Section("h2", "aps", "APs", new NamedFigure("active-aps", RunFigures.Activity(_run, digest.Activity)));
        Headline.WriteApTable(_html, _run.Facts, digest);
        for (int ap = 0; ap < digest.Aps.Count; ap++)
        {
            Section("h3", $"ap-{ap + 1}", $"AP {_run.Facts.Aps[ap].Id}", figures[ap]);
            if (digest.Aps[ap].Samples.All(sample => sample.Paths.Count == 0))
                _html.Raw("<p class=\"muted\">").Raw(digest.Aps[ap].Samples.Count == 0 ? "This AP gave no data." : "This AP found no paths.").Raw("</p>\n");
        }
    }

    private void Section(string tag, string anchor, string title, params NamedFigure[] figures)
    {
        _html.Raw($"<{tag} id=\"{anchor}\">").Escaped(title).Raw($"</{tag}>\n<div class=\"figures\">\n");
        foreach (NamedFigure figure in figures)
        {
            if (figure.Svg is not { } svg)
                continue;
            File.WriteAllText(Path.Combine(_figures, figure.FileName), svg);
            _html.Raw("<figure>").Raw(svg).Raw($"<figcaption>{ResultFiles.Figures}/{figure.FileName}</figcaption></figure>\n");
        }

        _html.Raw("</div>\n");
    }

    private sealed class NamedFigure(string name, Figure? figure)
    {
        public string FileName { get; } = name + ".svg";

        public string? Svg { get; } = figure?.ToSvg();
    }
}
