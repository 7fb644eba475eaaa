namespace DMimo.Reporting.Plots;

/// <summary>An arrow of fixed length from a point, such as the way that an AP faces. One without a direction is not drawn.</summary>
internal sealed class Arrow(double x, double y, double towardsX, double towardsY) : Layer
{
    /// <summary>The length in pixels.</summary>
    public double Length { get; init; } = 22;

    public override void Measure(Frame frame) => frame.Include([x], [y]);

    public override void Draw(Frame frame, string colour)
    {
        double dx = towardsX * frame.X.PixelsPerUnit, dy = towardsY * frame.Y.PixelsPerUnit, norm = Math.Sqrt(dx * dx + dy * dy);
        if (norm > 1e-6 && frame.TryPlace(x, y, out double px, out double py))
            Draw(frame.Svg, px, py, dx / norm, dy / norm, colour);
    }

    public override void DrawKey(Svg svg, double x, double y, string colour) => Draw(svg, x - Length / 2, y, 1, 0, colour);

    private void Draw(Svg svg, double px, double py, double ux, double uy, string colour)
    {
        double tipX = px + Length * ux, tipY = py + Length * uy;
        string path = new Svg().Move(px, py).Line(tipX, tipY).Move(tipX - 6 * ux - 3.5 * uy, tipY - 6 * uy + 3.5 * ux).Line(tipX, tipY).Line(tipX - 6 * ux + 3.5 * uy, tipY - 6 * uy - 3.5 * ux).ToString();
        svg.Stroke(Palette.White, 3.4).Raw(path).End().Stroke(colour, 1.6).Raw(path).End();
    }
}
