namespace DMimo.Reporting.Plots;

internal enum LineStyle
{
    Solid,
    Dashed,
    Dotted,
    DashDotted,
    None,
}

internal enum Marker
{
    None,
    Circle,
    Square,
    Triangle,
    Diamond,
    Cross,
    Dot,
}

/// <summary>A line, markers or both. A point that is NaN or infinite breaks the line.</summary>
internal sealed class Series(double[] x, double[] y) : Layer
{
    public LineStyle Line { get; init; }

    public Marker Marker { get; init; }

    /// <summary>Holds each value until the next x, as a CDF does.</summary>
    public bool IsStepped { get; init; }

    /// <summary>The line's width in pixels.</summary>
    public double Width { get; init; } = 1.6;

    /// <summary>Half a marker's width in pixels.</summary>
    public double MarkerRadius { get; init; } = 3.5;

    /// <summary>Puts a white edge round the line, so that it shows on a heat map.</summary>
    public bool HasHalo { get; init; }

    public override bool TakesNextColour => true;

    /// <summary>A line style for each number, so that series differ in grey print too.</summary>
    public static LineStyle StyleOf(int index) => (LineStyle)((uint)index % (uint)LineStyle.None);

    public override void Measure(Frame frame) => frame.Include(x, y);

    public override void Draw(Frame frame, string colour)
    {
        if (Line != LineStyle.None)
        {
            string path = Trace(frame);
            if (HasHalo)
                frame.Svg.Stroke(Palette.White, Width + 2).Raw(path).End();
            frame.Svg.Stroke(colour, Width, Line).Raw(path).End();
        }

        if (Marker == Marker.None)
            return;
        string shape = OpenMarkers(frame.Svg, colour);
        for (int i = 0; i < x.Length; i++)
        {
            if (frame.TryPlace(x[i], y[i], out double px, out double py))
                frame.Svg.Move(px, py).Raw(shape);
        }

        frame.Svg.End();
    }

    public override void DrawKey(Svg svg, double x, double y, string colour)
    {
        if (Line != LineStyle.None)
            svg.Stroke(colour, Width, Line).Move(x - 12, y).Line(x + 12, y).End();
        if (Marker == Marker.None)
            return;
        string shape = OpenMarkers(svg, colour);
        svg.Move(x, y).Raw(shape).End();
    }

    private string Trace(Frame frame)
    {
        var path = new Svg();
        double lastY = double.NaN;
        for (int i = 0; i < x.Length; i++)
        {
            // "h0" keeps a point between two gaps visible, as the round end of a line without length.
            if (!frame.TryPlace(x[i], y[i], out double px, out double py))
                py = double.NaN;
            else if (double.IsNaN(lastY))
                path.Move(px, py).Raw("h0");
            else
                (IsStepped ? path.Line(px, lastY) : path).Line(px, py);
            lastY = py;
        }

        return path.ToString();
    }

    /// <summary>Opens the path of the markers, and returns the outline of one about the current point.</summary>
    private string OpenMarkers(Svg svg, string colour)
    {
        double r = MarkerRadius;
        _ = Marker switch
        {
            Marker.Dot => svg.Stroke(colour, r),
            Marker.Cross => svg.Stroke(colour, 1.5),
            _ => svg.Fill(colour, Palette.White),
        };
        var shape = new Svg();
        return (Marker switch
        {
            Marker.Circle => shape.Raw("m").Pair(-r, 0).Raw("a").Pair(r, r).Raw(" 0 1 0 ").Pair(2 * r, 0).Raw("a").Pair(r, r).Raw(" 0 1 0 ").Pair(-2 * r, 0).Raw("z"),
            Marker.Square => shape.Raw("m").Pair(-r, -r).Raw("l").Pair(2 * r, 0).Raw("l").Pair(0, 2 * r).Raw("l").Pair(-2 * r, 0).Raw("z"),
            Marker.Triangle => shape.Raw("m").Pair(0, -1.4 * r).Raw("l").Pair(1.3 * r, 2.3 * r).Raw("l").Pair(-2.6 * r, 0).Raw("z"),
            Marker.Diamond => shape.Raw("m").Pair(0, -1.4 * r).Raw("l").Pair(1.4 * r, 1.4 * r).Raw("l").Pair(-1.4 * r, 1.4 * r).Raw("l").Pair(-1.4 * r, -1.4 * r).Raw("z"),
            Marker.Cross => shape.Raw("m").Pair(-r, -r).Raw("l").Pair(2 * r, 2 * r).Raw("m").Pair(0, -2 * r).Raw("l").Pair(-2 * r, 2 * r),
            _ => shape.Raw("h0"),
        }).ToString();
    }
}
