namespace DMimo.Reporting.Plots;

/// <summary>One SVG file: a panel, or several in a grid. It refers to nothing outside itself and has no ids, so a page can hold many.</summary>
internal sealed class Figure(params IReadOnlyList<Plot> panels)
{
    private const double Margin = 8;

    /// <summary>A heading above all panels.</summary>
    public string? Title { get; init; }

    /// <summary>Small print under all panels, wrapped to the width.</summary>
    public string? Note { get; init; }

    public int Columns { get; init; } = 1;

    /// <summary>The width of a panel with its axes, in pixels.</summary>
    public double PanelWidth { get; init; } = 640;

    /// <summary>The height of the data's frame, in pixels. A panel of equal aspect may take less.</summary>
    public double FrameHeight { get; init; } = 320;

    public void Save(string path) => File.WriteAllText(path, ToSvg());

    public string ToSvg()
    {
        var body = new Svg();
        double width = PanelWidth * Math.Clamp(panels.Count, 1, Columns), top = Margin;
        top = body.Paragraph(Margin, top, width - 2 * Margin, Title, 15, " font-weight=\"bold\"");
        for (int first = 0; first < panels.Count; first += Columns)
        {
            double bottom = top;
            for (int i = first; i < Math.Min(first + Columns, panels.Count); i++)
                bottom = Math.Max(bottom, new Panel(panels[i], body).Draw((i - first) * PanelWidth, top, PanelWidth, FrameHeight));
            top = bottom + Margin;
        }

        double height = Math.Ceiling(body.Paragraph(Margin, top, width - 2 * Margin, Note, 11, Svg.Muted));
        string name = Title ?? (panels.Count > 0 ? panels[0].Title : "");
        return new Svg().Raw("<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" role=\"img\"").Set("width", width).Set("height", height)
            .Raw(" viewBox=\"0 0 ").Pair(width, height).Raw("\" font-family=\"Helvetica,Arial,'Liberation Sans',sans-serif\" font-size=\"12\" fill=\"#111\" stroke-linejoin=\"round\"><title>")
            .Escaped(name).Raw("</title><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n").Raw(body.ToString()).Raw("</svg>\n").ToString();
    }
}
