namespace DMimo.Reporting.Plots;

/// <summary>The confidence region of a Gaussian with the given mean and covariance.</summary>
internal sealed class Ellipse(double x, double y, double varianceX, double covariance, double varianceY) : Layer
{
    /// <summary>The radius in standard deviations that holds 95 % in two dimensions: √(−2 ln 0.05).</summary>
    public const double Sigmas95 = 2.4477;

    private const int Corners = 36;

    /// <summary>The radius in standard deviations.</summary>
    public double Sigmas { get; init; } = Sigmas95;

    public override void Measure(Frame frame) => frame.Include([x], [y]);

    public override void Draw(Frame frame, string colour)
    {
        // The unit circle through the covariance's Cholesky factor.
        double a = Math.Sqrt(varianceX), b = a > 0 ? covariance / a : 0, c = Math.Sqrt(Math.Max(0, varianceY - b * b));
        double[] xs = new double[Corners + 1], ys = new double[Corners + 1];
        for (int i = 0; i <= Corners; i++)
        {
            (double sin, double cos) = Math.SinCos(Math.Tau * i / Corners);
            (xs[i], ys[i]) = (x + Sigmas * a * cos, y + Sigmas * (b * cos + c * sin));
        }

        new Series(xs, ys) { Width = 1 }.Draw(frame, colour);
    }

    public override void DrawKey(Svg svg, double x, double y, string colour) => svg.Stroke(colour, 1).Move(x - 9, y).Raw("a9 5 0 1 0 18 0a9 5 0 1 0 -18 0").End();
}
