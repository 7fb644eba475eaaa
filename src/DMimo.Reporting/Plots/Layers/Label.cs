namespace DMimo.Reporting.Plots;

/// <summary>Text beside a point, on a side where it stays in the frame and clear of other labels.</summary>
internal sealed class Label(double x, double y, string text) : Layer
{
    /// <summary>The side to try first, anticlockwise from the right.</summary>
    public double SideRad { get; init; }

    public override void Measure(Frame frame) => frame.Include([x], [y]);

    public override void Draw(Frame frame, string colour)
    {
        if (!frame.TryPlace(x, y, out double px, out double py))
            return;
        double width = Svg.WidthOf(text, 12);
        for (int attempt = 0; attempt <= 16; attempt++)
        {
            // Sides alternate about the preferred one, then again further out, and at last the preferred one is forced.
            int turn = attempt % 8;
            (double sin, double cos) = Math.SinCos(SideRad + (turn + 1) / 2 * (turn % 2 == 0 ? -1 : 1) * Math.PI / 4);
            double gap = attempt is >= 8 and < 16 ? 20 : 7;
            double cx = px + Math.Clamp(1.5 * cos, -1, 1) * (gap + width / 2), cy = py - Math.Clamp(1.5 * sin, -1, 1) * (gap + 7);
            if (frame.TryWrite(cx, cy, text, 12, colour, force: attempt == 16))
                break;
        }

        frame.Reserve(px, py);
    }
}
