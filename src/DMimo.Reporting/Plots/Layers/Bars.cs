namespace DMimo.Reporting.Plots;

/// <summary>Horizontal bars, each from one x to another, centred on a y. They suit a y axis of <see cref="Axis.Categories"/>.</summary>
internal sealed class Bars(double[] from, double[] to, double[] y) : Layer
{
    /// <summary>A bar's thickness, in the units of y.</summary>
    public double Thickness { get; init; } = 0.7;

    public override bool TakesNextColour => true;

    public override void Measure(Frame frame)
    {
        frame.Include(from, y);
        frame.Include(to, y);
    }

    public override void Draw(Frame frame, string colour)
    {
        frame.Svg.Fill(colour);
        for (int i = 0; i < y.Length; i++)
        {
            if (frame.TryPlace(from[i], y[i] - Thickness / 2, out double x0, out double y0) && frame.TryPlace(to[i], y[i] + Thickness / 2, out double x1, out double y1))
                frame.Svg.Box(x0, y0, x1, y1);
        }

        frame.Svg.End();
    }

    public override void DrawKey(Svg svg, double x, double y, string colour) => svg.Fill(colour).Box(x - 9, y - 5, x + 9, y + 5).End();
}
