using DMimo.Reporting.Plots;

namespace DMimo.Reporting;

/// <summary>The APs, tracks, their uncertainty and the truth from above, over the map of the bound.</summary>
internal static class FloorPlan
{
    private const int MostEllipses = 24;
    private const int CellsPerGridStep = 5;

    // Those that stand out on pale viridis come first.
    private static readonly string[] TrackColours = [Palette.Vermilion, Palette.Blue, Palette.Purple, Palette.Green, Palette.Orange, Palette.Sky];

    public static Figure Of(RunResults run)
    {
        (Vec3 low, Vec3 high) = (run.Facts.Area.MinM, run.Facts.Area.MaxM);
        BoundMap? map = run.Digest?.Map is { } stored && stored.PebM.HasAny() ? stored : null;
        var plot = new Plot("Floor plan", new("x (m)"), new("y (m)")) { IsEqualAspect = true, Note = NoteOf(run, map) };
        if (map is not null)
            plot.Add(MapOf(map, low, high));
        plot.Add(new Series([low.X, high.X, high.X, low.X, low.X], [low.Y, low.Y, high.Y, high.Y, low.Y]) { Colour = Palette.Grey, Width = 1 });
        AddTracks(plot, run);
        AddTruth(plot, run);
        AddAps(plot, run);
        return new(plot) { PanelWidth = 1000, FrameHeight = 560 };
    }

    private static HeatMap MapOf(BoundMap map, Vec3 low, Vec3 high)
    {
        // The few cells right at an AP or in a dead corner must not take up the colours.
        (string unit, double perM) = Wording.LengthUnit(map.PebM.Quantile(0.5));
        double least = perM * map.PebM.Quantile(0.02), most = Math.Max(perM * map.PebM.Quantile(0.98), 1.02 * least);
        var colours = new Axis($"Position error bound ({unit})") { IsLog = true, Min = least, Max = most };
        return new(Smoothed(map, perM), low.X, high.X, low.Y, high.Y, colours) { Opacity = 0.5, HasContours = true, LevelUnit = " " + unit };
    }

    private static string NoteOf(RunResults run, BoundMap? map)
    {
        string snr = map is null || double.IsNaN(map.SnrDb) ? "from the deviations of what they measure" : $"at the measured median SNR of {Scale.Format(Math.Round(map.SnrDb, 1))} dB for one tone at 1 m";
        string bound = map is null ? "" : $"The map is the bound of one step at a height of {Scale.Format(Math.Round(map.HeightM, 2))} m with all APs in line of sight, {snr}. ";
        return bound + (run.Tracks.Count == 0 ? "No track was confirmed. " : "A dot marks the start of a track. ") + (run.TrackStride > 1 ? $"One step in {run.TrackStride} is drawn." : "");
    }

    private static void AddTracks(Plot plot, RunResults run)
    {
        List<Waypoint[]> others = [.. run.Tracks];
        others.Sort((a, b) => b.Length - a.Length);
        others.RemoveRange(0, Math.Min(others.Count, TrackColours.Length));
        List<Waypoint[]> named = [.. run.Tracks.Except(others)];
        if (others.Count > 0)
            plot.Add(new Series(others.Joined(point => point.Position.MeanM.X), others.Joined(point => point.Position.MeanM.Y)) { Name = $"Shorter tracks ({others.Count})", Colour = Palette.Grey, Width = 2 });
        for (int i = 0; i < named.Count; i++)
        {
            (double[] x, double[] y) = (named[i].Column(point => point.Position.MeanM.X), named[i].Column(point => point.Position.MeanM.Y));
            plot.Add(new Series(x, y) { Name = $"Track {named[i][0].Key}", Colour = TrackColours[i], Width = 3, HasHalo = true });
            plot.Add(new Series([x[0]], [y[0]]) { Colour = TrackColours[i], Marker = Marker.Circle, MarkerRadius = 5 });
            if (run.Tracks.Count > 1)
                plot.Add(new Label(x[0], y[0], named[i][0].Key) { SideRad = Math.PI / 2 });
        }

        AddEllipses(plot, run, [.. named.SelectMany(route => route)]);
    }

    private static void AddEllipses(Plot plot, RunResults run, Waypoint[] points)
    {
        // Centimetres would vanish under the line of a track.
        double radiusM = Ellipse.Sigmas95 * points.Column(point => Math.Sqrt(Math.Max(point.Position.CovarianceM2.X.X, point.Position.CovarianceM2.Y.Y))).Quantile(0.5);
        if (!(radiusM > 0))
            return;
        double enlarged = Math.Max(1, Scale.RoundStep(run.Facts.Area.SizeM.Length / 150 / radiusM));
        string name = enlarged > 1 ? $"95 % region, enlarged {Scale.Format(enlarged)} times" : "95 % region";
        int stride = 1 + points.Length / MostEllipses;
        List<Vec3> drawn = [];
        for (int i = stride / 2; i < points.Length; i += stride)
        {
            // Those of a UE that stands still would pile up and hide it.
            (Vec3 mean, Mat3 covariance) = points[i].Position;
            if (drawn.Exists(other => double.Hypot(other.X - mean.X, other.Y - mean.Y) < enlarged * radiusM))
                continue;
            drawn.Add(mean);
            plot.Add(new Ellipse(mean.X, mean.Y, covariance.X.X, covariance.X.Y, covariance.Y.Y) { Name = name, Sigmas = enlarged * Ellipse.Sigmas95, Colour = "#333" });
        }
    }

    private static void AddTruth(Plot plot, RunResults run)
    {
        foreach (IGrouping<string, Waypoint[]> kind in run.Truth.GroupBy(route => route.All(point => point.Position.MeanM == route[0].Position.MeanM) ? "still" : "moving"))
        {
            List<Waypoint[]> routes = [.. kind.Select(route => kind.Key == "still" ? [route[0]] : route)];
            plot.Add(new Series(routes.Joined(point => point.Position.MeanM.X), routes.Joined(point => point.Position.MeanM.Y))
            {
                Name = "Truth",
                Colour = Palette.Black,
                Width = 1.1,
                Line = kind.Key == "still" ? LineStyle.None : LineStyle.Dashed,
                Marker = kind.Key == "still" ? Marker.Cross : Marker.None,
                MarkerRadius = 5,
            });
        }
    }

    private static void AddAps(Plot plot, RunResults run)
    {
        IReadOnlyList<ApFacts> aps = run.Facts.Aps;
        bool haveFacing = aps.Any(ap => ap.HasArray) || (run.Digest?.Aps.Any(ap => ap.Samples.Any(sample => sample.Paths.Any(path => double.IsFinite(path.PhiDeg) || double.IsFinite(path.ThetaDeg)))) ?? true);
        plot.Add(new Series(aps.Column(ap => ap.PositionM.X), aps.Column(ap => ap.PositionM.Y)) { Name = "AP", Colour = Palette.Black, Line = LineStyle.None, Marker = Marker.Square, MarkerRadius = 4.5 });
        foreach (ApFacts ap in aps)
        {
            // A panel that looks at the floor has no facing from above.
            if (haveFacing && double.Hypot(ap.FacingX, ap.FacingY) > 0.2)
                plot.Add(new Arrow(ap.PositionM.X, ap.PositionM.Y, ap.FacingX, ap.FacingY) { Name = "Facing", Length = 26 });
            plot.Add(new Label(ap.PositionM.X, ap.PositionM.Y, Svg.Shortened(ap.Id, 32)) { SideRad = Math.Atan2(ap.FacingY, ap.FacingX) + Math.PI });
        }
    }

    /// <summary>The grid at finer cells, bilinear in the logarithm. A cell beside an infinite bound stays blank.</summary>
    private static double[,] Smoothed(BoundMap map, double perM)
    {
        double[] logs = Array.ConvertAll(map.PebM, Math.Log);
        double[,] cells = new double[CellsPerGridStep * (logs.Length / map.Columns - 1), CellsPerGridStep * (map.Columns - 1)];
        for (int row = 0; row < cells.GetLength(0); row++)
        {
            for (int column = 0; column < cells.GetLength(1); column++)
            {
                int at = row / CellsPerGridStep * map.Columns + column / CellsPerGridStep, above = at + map.Columns;
                double right = (column % CellsPerGridStep + 0.5) / CellsPerGridStep, up = (row % CellsPerGridStep + 0.5) / CellsPerGridStep;
                cells[row, column] = perM * Math.Exp(double.Lerp(double.Lerp(logs[at], logs[at + 1], right), double.Lerp(logs[above], logs[above + 1], right), up));
            }
        }

        return cells;
    }
}
