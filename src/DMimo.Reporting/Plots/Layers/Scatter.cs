using System.Globalization;

namespace DMimo.Reporting.Plots;

/// <summary>Dots whose colour shows a third quantity. The highest values are drawn on top.</summary>
internal sealed class Scatter(double[] x, double[] y, double[] values, Axis colourBar) : Layer
{
    private const int Shades = 24;

    public override Axis ColourBar => colourBar;

    public override void Measure(Frame frame)
    {
        frame.Include(x, y);
        foreach (double value in values)
            frame.Colours.Include(value);
    }

    public override void Draw(Frame frame, string colour)
    {
        var shades = new Svg?[Shades];
        for (int i = 0; i < x.Length; i++)
        {
            double share = frame.Colours.ShareOf(values[i]);
            if (double.IsFinite(share) && frame.TryPlace(x[i], y[i], out double px, out double py))
                (shades[(int)Math.Clamp(share * Shades, 0, Shades - 1)] ??= new()).Move(px, py).Raw("h0");
        }

        for (int shade = 0; shade < Shades; shade++)
        {
            if (shades[shade] is { } dots)
                frame.Svg.Stroke("#" + Palette.Viridis((shade + 0.5) / Shades).ToString("x6", CultureInfo.InvariantCulture), 3.5).Raw(dots.ToString()).End();
        }
    }
}
