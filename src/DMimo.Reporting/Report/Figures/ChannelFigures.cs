using DMimo.Reporting.Plots;

namespace DMimo.Reporting;

/// <summary>What one AP saw. A figure is null if the source did not measure what it shows.</summary>
internal sealed class ChannelFigures(RunResults run, string id, ApDigest ap)
{
    private const double RangeDb = 45;
    private const int MostRows = 128;

    private static readonly Axis Delay = new("Delay (ns)");
    private static readonly Axis Azimuth = new("Azimuth φ from boresight (°)") { Min = -180, Max = 180, TickStep = 90 };

    private readonly string _name = Svg.Shortened(id, 32);
    private readonly PathSample[] _paths = [.. ap.Samples.SelectMany(sample => sample.Paths)];
    private readonly double[] _timesS = ap.Samples.Column(sample => sample.TimeS - run.OriginS);

    private string Thinning => ap.Stride > 1 ? $"One snapshot in {ap.Stride} is drawn." : "";

    /// <summary>The power-delay profile over time with the paths on it; without profiles, the paths alone.</summary>
    public Figure? OverTime(bool isAlone)
    {
        List<double> timesS = [];
        for (int i = 0; i < _timesS.Length; i++)
        {
            foreach (PathSample _ in ap.Samples[i].Paths)
                timesS.Add(_timesS[i]);
        }

        double[] delaysNs = _paths.Column(path => path.DelayNs);
        Plot? plot;
        if (ProfileMap() is { } map)
        {
            plot = new Plot($"AP {_name}: power-delay profile and paths", run.TimeAxis, Delay with { Min = map.FromNs, Max = map.ToNs }) { Note = $"Power is the mean over the ports, against the calibration's reference. {Thinning}" }.Add(
                map.Layer,
                new Series([.. timesS], delaysNs) { Name = "Extracted path", Colour = Palette.Black, Line = LineStyle.None, Marker = Marker.Dot, MarkerRadius = 2.8 },
                new Series([.. timesS], delaysNs) { Name = "Extracted path", Colour = Palette.White, Line = LineStyle.None, Marker = Marker.Dot, MarkerRadius = 1.6 });
        }
        else
        {
            plot = Dots("delays over time", run.TimeAxis, [.. timesS], Delay, delaysNs) ?? Dots("azimuths over time", run.TimeAxis, [.. timesS], Azimuth, _paths.Column(path => path.PhiDeg));
        }

        return plot is null ? null : new(plot) { PanelWidth = isAlone ? 1000 : 560, FrameHeight = isAlone ? 140 : 250 };
    }

    /// <summary>Angle against delay; without delays, one angle against the other.</summary>
    public Figure? Angles()
    {
        double[] delaysNs = _paths.Column(path => path.DelayNs), phiDeg = _paths.Column(path => path.PhiDeg), thetaDeg = _paths.Column(path => path.ThetaDeg);
        var polar = new Axis("Polar angle θ (°)") { Min = 0, Max = 180, TickStep = 45, IsReversed = true };
        Plot? plot = delaysNs.HasAny()
            ? Dots("angle against delay", Delay, delaysNs, Azimuth, phiDeg) ?? Dots("angle against delay", Delay, delaysNs, polar, thetaDeg)
            : Dots("directions of the paths", Azimuth, phiDeg, polar, thetaDeg);
        return plot is null ? null : new(plot) { PanelWidth = 440, FrameHeight = 250 };
    }

    public Figure? Statistics()
    {
        List<Plot> panels = [];
        void Add(string title, Axis axis, double[] values, double[]? polar = null)
        {
            if (!values.HasAny())
                return;
            panels.Add(new Plot(title, run.TimeAxis, axis).Add(new Series(_timesS, values) { Name = polar is null ? null : "Azimuth", Colour = Palette.Blue, Line = LineStyle.None, Marker = Marker.Dot, MarkerRadius = 2.6 }));
            if (polar is not null && polar.HasAny())
                panels[^1].Add(new Series(_timesS, polar) { Name = "Polar", Colour = Palette.Orange, Line = LineStyle.None, Marker = Marker.Cross, MarkerRadius = 1.5 });
        }

        Add("Power that paths explain", new("Share (%)") { Min = 0, Max = 100 }, ap.Samples.Column(sample => 100 * sample.ExplainedShare));
        Add("K-factor", new("K (dB)"), ap.Samples.Column(sample => sample.KFactorDb));
        Add("Delay spread", new("RMS spread (ns)") { Min = 0 }, ap.Samples.Column(sample => sample.DelaySpreadNs));
        Add("Angle spread", new("Circular spread (°)") { Min = 0 }, ap.Samples.Column(sample => sample.AzimuthSpreadDeg), ap.Samples.Column(sample => sample.PolarSpreadDeg));
        return panels.Count == 0 ? null : new(panels) { Title = $"AP {_name}: channel statistics", Columns = 4, PanelWidth = 250, FrameHeight = 130 };
    }

    private Plot? Dots(string title, Axis xAxis, double[] x, Axis yAxis, double[] y)
    {
        if (!x.HasAny() || !y.HasAny())
            return null;
        double[] powersDb = _paths.Column(path => path.PowerDb);
        return new Plot($"AP {_name}: {title}", xAxis, yAxis) { Note = Thinning }.Add(Array.TrueForAll(powersDb, double.IsFinite)
            ? new Scatter(x, y, powersDb, new("Path power (dB)"))
            : new Series(x, y) { Line = LineStyle.None, Marker = Marker.Dot });
    }

    // Snapshots need not be evenly spaced or share their first delay, so each cell looks up the nearest one.
    private ProfileLayer? ProfileMap()
    {
        ProfileSample[] profiles = [.. ap.Samples.Select(sample => sample.Profile).OfType<ProfileSample>().Where(profile => profile.BelowPeak.Length > 0)];
        if (profiles.Length == 0)
            return null;
        double fromNs = profiles.Column(profile => profile.FirstNs - profile.TapNs / 2).Quantile(0), toNs = profiles.Column(profile => profile.FirstNs + (profile.BelowPeak.Length - 0.5) * profile.TapNs).Quantile(1);
        double[] gapsS = new double[_timesS.Length - 1];
        for (int i = 0; i < gapsS.Length; i++)
            gapsS[i] = _timesS[i + 1] - _timesS[i];
        double gapS = gapsS.Quantile(0.5) is > 0 and double median ? median : 0.1, fromS = _timesS[0] - gapS / 2, spanS = _timesS[^1] + gapS / 2 - fromS;
        int rows = Math.Clamp((int)Math.Round((toNs - fromNs) / profiles[0].TapNs), 1, MostRows), columns = Math.Clamp((int)Math.Round(spanS / gapS), 1, 4 * _timesS.Length);
        double[,] cells = new double[rows, columns];
        for (int column = 0, nearest = 0; column < columns; column++)
        {
            double timeS = fromS + (column + 0.5) * spanS / columns;
            while (nearest + 1 < _timesS.Length && Math.Abs(_timesS[nearest + 1] - timeS) <= Math.Abs(_timesS[nearest] - timeS))
                nearest++;
            ProfileSample? profile = Math.Abs(_timesS[nearest] - timeS) <= 0.75 * Math.Max(gapS, spanS / columns) ? ap.Samples[nearest].Profile : null;
            for (int row = 0; row < rows; row++)
            {
                int tap = profile is null ? -1 : (int)Math.Round((fromNs + (row + 0.5) * (toNs - fromNs) / rows - profile.FirstNs) / profile.TapNs);
                cells[row, column] = tap >= 0 && tap < profile!.BelowPeak.Length ? profile.PeakDb - profile.BelowPeak[tap] / 2.0 : double.NaN;
            }
        }

        double peakDb = profiles.Column(profile => profile.PeakDb).Quantile(1);
        return new(new(cells, fromS, fromS + spanS, fromNs, toNs, new("Power (dB)") { Min = peakDb - RangeDb, Max = peakDb }), fromNs, toNs);
    }

    private sealed record ProfileLayer(HeatMap Layer, double FromNs, double ToNs);
}
