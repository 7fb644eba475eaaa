namespace DMimo.Reporting.Plots;

/// <summary>The rectangle in which a panel's layers draw, with its scales.</summary>
internal sealed class Frame(Svg svg, Axis x, Axis y, Axis? colourBar)
{
    private const double FarPixels = 1e6;

    private readonly List<Box> _taken = [];

    public Svg Svg => svg;

    /// <summary>Text, which goes over every layer.</summary>
    public Svg Labels { get; } = new();

    public Scale X { get; } = new(x);

    public Scale Y { get; } = new(y);

    public Scale Colours { get; } = new(colourBar ?? new(""));

    public double ColourOpacity { get; set; } = 1;

    public Box Box { get; private set; } = new(0, 0, 0, 0);

    public void Include(double[] xs, double[] ys)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(ys.Length, xs.Length);
        for (int i = 0; i < xs.Length; i++)
        {
            if (X.CanShow(xs[i]) && Y.CanShow(ys[i]))
            {
                X.Include(xs[i]);
                Y.Include(ys[i]);
            }
        }
    }

    public void Place(Box box)
    {
        Box = box;
        X.Place(box.Left, box.Right);
        Y.Place(box.Bottom, box.Top);
    }

    public bool TryPlace(double xValue, double yValue, out double px, out double py)
    {
        (px, py) = (X.PixelOf(xValue), Y.PixelOf(yValue));
        bool isFinite = double.IsFinite(px + py);
        (px, py) = (Math.Clamp(px, -FarPixels, FarPixels), Math.Clamp(py, -FarPixels, FarPixels));
        return isFinite;
    }

    /// <summary>Keeps later text off a point's marker.</summary>
    public void Reserve(double px, double py) => _taken.Add(new(px - 6, py - 6, px + 6, py + 6));

    /// <summary>Writes text with a white edge about a centre, unless it would leave the frame or touch earlier text.</summary>
    public bool TryWrite(double px, double py, string text, double size, string colour, bool force = false)
    {
        double half = Svg.WidthOf(text, size) / 2 + 1;
        var box = new Box(px - half, py - 0.6 * size, px + half, py + 0.6 * size);
        if (!force && (!Box.Holds(box) || _taken.Exists(box.Overlaps)))
            return false;
        _taken.Add(box);
        Labels.Text(px, py + 0.35 * size, text, size, $"{Svg.Centred} fill=\"{colour}\" stroke=\"#fff\" stroke-width=\"2.5\" paint-order=\"stroke\"");
        return true;
    }
}
