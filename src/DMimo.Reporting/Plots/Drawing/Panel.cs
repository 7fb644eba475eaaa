namespace DMimo.Reporting.Plots;

/// <summary>Lays out one plot from top to bottom: title, frame with axes and colour bar, legend, note.</summary>
internal sealed class Panel(Plot plot, Svg svg)
{
    private const double TickSize = 11;
    private const double MostAspect = 5;

    private readonly Axis? _colourBar = plot.Layers.FirstOrDefault(layer => layer.ColourBar is not null)?.ColourBar;

    /// <summary>Returns the y under all that it drew.</summary>
    public double Draw(double left, double top, double width, double frameHeight)
    {
        var frame = new Frame(svg, plot.X, plot.Y, _colourBar);
        foreach (Layer layer in plot.Layers)
            layer.Measure(frame);
        frame.X.Settle(plot.IsEqualAspect ? 0.05 : 0.02);
        frame.Y.Settle(plot.IsEqualAspect ? 0.08 : 0.05);
        frame.Colours.Settle(0);
        double inLeft = left + 34 + Math.Max(26, WidestTick(frame.Y, frameHeight)), inRight = left + width - (_colourBar is null ? 20 : 58 + Math.Max(22, WidestTick(frame.Colours, frameHeight)));
        top = svg.Paragraph(inLeft, top + 2, left + width - inLeft, plot.Title, 13, " font-weight=\"bold\"") + 2;
        frame.Place(Fit(frame, new(inLeft, top, inRight, top + frameHeight)));

        string[] colours = ChooseColours();
        DrawAxes(frame);
        DrawLayers(frame, colours);
        if (_colourBar is not null)
            DrawColourBar(frame);
        double bottom = DrawLegend(inLeft, frame.Box.Bottom + 40, left + width - 8, colours);
        return svg.Paragraph(inLeft, bottom, left + width - 8 - inLeft, plot.Note, 11, Svg.Muted);
    }

    private static double[] UprightTicks(Scale scale, double height) => scale.Ticks(height / 36);

    private static double WidestTick(Scale scale, double height)
    {
        double widest = 0;
        foreach (double tick in UprightTicks(scale, height))
            widest = Math.Max(widest, Svg.WidthOf(scale.TextOf(tick), TickSize));
        return widest;
    }

    private Box Fit(Frame frame, Box most)
    {
        if (!plot.IsEqualAspect)
            return most;
        frame.X.Widen(frame.Y.Span / 2);
        frame.Y.Widen(frame.X.Span / MostAspect);
        double pixelsPerUnit = Math.Min(most.Width / frame.X.Span, most.Height / frame.Y.Span);
        return new(most.Left, most.Top, most.Left + pixelsPerUnit * frame.X.Span, most.Top + pixelsPerUnit * frame.Y.Span);
    }

    private string[] ChooseColours()
    {
        List<string?> names = [];
        string[] colours = new string[plot.Layers.Count];
        for (int i = 0; i < colours.Length; i++)
        {
            Layer layer = plot.Layers[i];
            if (layer is { Colour: null, TakesNextColour: true } && !names.Contains(layer.Name))
                names.Add(layer.Name);
            colours[i] = layer.Colour ?? (layer.TakesNextColour ? Palette.Of(names.IndexOf(layer.Name)) : Palette.Black);
        }

        return colours;
    }

    private void DrawAxes(Frame frame)
    {
        Box box = frame.Box;
        Svg grid = new(), marks = new();
        foreach (double tick in frame.X.Ticks(box.Width / Math.Max(56, 14 + WidestTick(frame.X, box.Width / 2))))
        {
            double x = frame.X.PixelOf(tick);
            grid.Move(x, box.Top).Line(x, box.Bottom);
            marks.Move(x, box.Bottom).Raw("v4");
            svg.Text(x, box.Bottom + 16, frame.X.TextOf(tick), TickSize, Svg.Centred);
        }

        foreach (double tick in UprightTicks(frame.Y, box.Height))
        {
            double y = frame.Y.PixelOf(tick);
            grid.Move(box.Left, y).Line(box.Right, y);
            marks.Move(box.Left, y).Raw("h-4");
            svg.Text(box.Left - 7, y + 4, frame.Y.TextOf(tick), TickSize, " text-anchor=\"end\"");
        }

        svg.Stroke("#e4e4e4", 0.7).Raw(grid.ToString()).End().Stroke("#333", 1).Raw(marks.ToString()).End();
        svg.Text(box.Left + box.Width / 2, box.Bottom + 33, plot.X.Label, 12, Svg.Centred);
        svg.UprightText(box.Left - 16 - Math.Max(20, WidestTick(frame.Y, box.Height)), box.Top + box.Height / 2, plot.Y.Label);
    }

    private void DrawLayers(Frame frame, string[] colours)
    {
        // An inner svg element clips without an id.
        Box box = frame.Box;
        svg.Raw("<svg").Set("x", box.Left).Set("y", box.Top).Set("width", box.Width).Set("height", box.Height)
            .Raw(" viewBox=\"").Pair(box.Left, box.Top).Raw(" ").Pair(box.Width, box.Height).Raw("\">\n");

        // Text ends up on top in any case. Labels go first to take their places before the numbers on contour lines do.
        for (int i = 0; i < colours.Length; i++)
            (plot.Layers[i] as Label)?.Draw(frame, colours[i]);
        for (int i = 0; i < colours.Length; i++)
        {
            if (plot.Layers[i] is not Label)
                plot.Layers[i].Draw(frame, colours[i]);
        }

        svg.Raw("</svg>").Stroke("#333", 1).Box(box.Left, box.Top, box.Right, box.Bottom).End().Raw(frame.Labels.ToString());
    }

    private void DrawColourBar(Frame frame)
    {
        Scale scale = frame.Colours;
        var bar = new Box(frame.Box.Right + 12, frame.Box.Top, frame.Box.Right + 24, frame.Box.Bottom);
        double[,] shares = new double[128, 1];
        for (int row = 0; row < shares.Length; row++)
            shares[scale.Axis.IsReversed ? row : shares.Length - 1 - row, 0] = (row + 0.5) / shares.Length;
        ViridisImage.Draw(svg, shares, bar, frame.ColourOpacity);
        svg.Stroke("#333", 1).Box(bar.Left, bar.Top, bar.Right, bar.Bottom).End();
        scale.Place(bar.Bottom, bar.Top);
        foreach (double tick in UprightTicks(scale, bar.Height))
            svg.Stroke("#333", 1).Move(bar.Right, scale.PixelOf(tick)).Raw("h3").End().Text(bar.Right + 6, scale.PixelOf(tick) + 4, scale.TextOf(tick), TickSize);
        svg.UprightText(bar.Right + 21 + WidestTick(scale, bar.Height), bar.Top + bar.Height / 2, scale.Axis.Label);
    }

    private double DrawLegend(double left, double top, double right, string[] colours)
    {
        List<string> shown = [];
        double x = left;
        for (int i = 0; i < colours.Length; i++)
        {
            if (plot.Layers[i].Name is not { } name || shown.Contains(name))
                continue;
            shown.Add(name);
            string text = Svg.Shortened(name, (int)((right - left) / 7));
            double width = 30 + Svg.WidthOf(text, 12);
            if (x > left && x + width > right)
                (x, top) = (left, top + 18);
            for (int same = i; same < colours.Length; same++)
            {
                if (plot.Layers[same].Name == name)
                    plot.Layers[same].DrawKey(svg, x + 12, top + 9, colours[same]);
            }

            svg.Text(x + 30, top + 13, text, 12);
            x += width + 14;
        }

        return shown.Count > 0 ? top + 21 : top;
    }
}
