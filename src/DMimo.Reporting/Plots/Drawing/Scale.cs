using System.Globalization;

namespace DMimo.Reporting.Plots;

/// <summary>Maps an axis's values to pixels, and chooses its range and ticks. Its ends are logarithms on a logarithmic axis.</summary>
internal sealed class Scale(Axis axis)
{
    private double _low = double.PositiveInfinity;
    private double _high = double.NegativeInfinity;
    private double _lowEdge = double.PositiveInfinity;
    private double _highEdge = double.NegativeInfinity;
    private double _fromPixel;
    private double _toPixel;

    public Axis Axis => axis;

    public double Span => _high - _low;

    public double PixelsPerUnit => (_toPixel - _fromPixel) / Span;

    /// <summary>A tick's text, with a true minus sign.</summary>
    public static string Format(double value) =>
        (value + 0.0).ToString(value == 0 || Math.Abs(value) is >= 0.99e-4 and < 1e12 ? "0.#########" : "0.###e0", CultureInfo.InvariantCulture).Replace('-', '\u2212');

    public bool CanShow(double value) => double.IsFinite(value) && (value > 0 || !axis.IsLog);

    public void Include(double value)
    {
        if (CanShow(value))
            (_low, _high) = (Math.Min(_low, Warp(value)), Math.Max(_high, Warp(value)));
    }

    /// <summary>Includes a range that needs no margin round it.</summary>
    public void IncludeEdges(double from, double to)
    {
        if (CanShow(from) && CanShow(to))
            (_lowEdge, _highEdge) = (Math.Min(_lowEdge, Warp(Math.Min(from, to))), Math.Max(_highEdge, Warp(Math.Max(from, to))));
    }

    /// <summary>Fixes the range, with a margin that is a share of it.</summary>
    public void Settle(double margin)
    {
        double pad = margin * Math.Max(0, Math.Max(_high, _highEdge) - Math.Min(_low, _lowEdge));
        (_low, _high) = (Math.Min(_low - pad, _lowEdge), Math.Max(_high + pad, _highEdge));
        if (axis.Categories is { } names)
            (_low, _high) = (-0.5, names.Count - 0.5);
        bool hasMin = CanShow(axis.Min ?? double.NaN), hasMax = CanShow(axis.Max ?? double.NaN);
        (_low, _high) = (hasMin ? Warp(axis.Min.GetValueOrDefault()) : _low, hasMax ? Warp(axis.Max.GetValueOrDefault()) : _high);
        if (Span > 1e-13 * Math.Abs(_low))
            return;

        // No data, or all at one value.
        double centre = hasMax ? _high : double.IsFinite(_low) ? _low : 0, half = axis.IsLog || centre == 0 ? 0.5 : 0.1 * Math.Abs(centre);
        (_low, _high) = hasMin && !hasMax ? (centre, centre + 2 * half) : hasMax && !hasMin ? (centre - 2 * half, centre) : (centre - half, centre + half);
    }

    /// <summary>Widens the range about its middle to at least this span.</summary>
    public void Widen(double span)
    {
        double extra = Math.Max(0, span - Span) / 2;
        (_low, _high) = (_low - extra, _high + extra);
    }

    public void Place(double fromPixel, double toPixel) => (_fromPixel, _toPixel) = axis.IsReversed ? (toPixel, fromPixel) : (fromPixel, toPixel);

    public double ShareOf(double value) => (Warp(value) - _low) / Span;

    public double PixelOf(double value) => _fromPixel + ShareOf(value) * (_toPixel - _fromPixel);

    public string TextOf(double tick) => axis.Categories is { } names ? Svg.Shortened(names[(int)tick], 24) : Format(tick);

    /// <summary>Round values in the range, about as many as are asked for at most.</summary>
    public double[] Ticks(double most)
    {
        most = Math.Max(most, 3);
        if (axis.Categories is { } names)
            return Multiples(Math.Ceiling(names.Count / (3 * most)), Math.Max(_low, 0), Math.Min(_high, names.Count - 1));
        if (!axis.IsLog)
            return Multiples(axis.TickStep ?? RoundStep(Span / most), _low, _high);
        if (Span < 0.8)
            return Multiples(RoundStep((Math.Pow(10, _high) - Math.Pow(10, _low)) / most), Math.Pow(10, _low), Math.Pow(10, _high));
        List<double> ticks = [];
        double[] factors = 3 * Span <= most + 1 || Span < 2 ? [1, 2, 5] : [1];
        foreach (double decade in Multiples(Math.Ceiling(Span / most), Math.Floor(_low), _high))
        {
            foreach (double factor in factors)
            {
                if (ShareOf(factor * Math.Pow(10, decade)) is > -1e-9 and < 1 + 1e-9)
                    ticks.Add(factor * Math.Pow(10, decade));
            }
        }

        return [.. ticks];
    }

    /// <summary>The least of 1, 2 or 5 times a power of ten that is at least this large.</summary>
    public static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * ((least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 });
    }

    private static double[] Multiples(double step, double low, double high)
    {
        double first = Math.Ceiling(low / step - 1e-9);
        double[] ticks = new double[(int)Math.Clamp(Math.Floor(high / step + 1e-9) - first + 1, 0, 400)];
        for (int i = 0; i < ticks.Length; i++)
            ticks[i] = (first + i) * step;
        return ticks;
    }

    private double Warp(double value) => axis.IsLog ? Math.Log10(value) : value;
}
