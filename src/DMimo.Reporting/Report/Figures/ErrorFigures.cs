using DMimo.Reporting.Plots;

namespace DMimo.Reporting;

/// <summary>The error beside the bound, over time and as a CDF.</summary>
internal static class ErrorFigures
{
    private const int MostPanels = 6;
    private const string BoundName = "Bound (PEB)";

    /// <summary>A panel for each true UE with its tracks; without truth, or for a crowd, one panel for all.</summary>
    public static Figure? OverTime(RunResults run)
    {
        if (run.Tracks.Count == 0)
            return null;
        bool hasErrors = run.Errors.Count > 0;
        List<Plot> panels = hasErrors && run.Truth.Count is > 1 and <= MostPanels
            ? [.. run.Truth.Select(ue => Panel(run, $"Error of UE {Svg.Shortened(ue[0].Key, 32)}", [ue], ue.Select(point => point.Track).ToHashSet().Contains, ue == run.Truth[^1]))]
            : [Panel(run, hasErrors ? "Error over time" : "Uncertainty over time", hasErrors ? run.Truth : [], _ => true, hasLegend: true)];
        string note = (hasErrors ? "A gap is a step without truth, or without a track within 1 m. " : "No track was scored against truth, so the error is not known. ")
            + (run.Digest is null ? "" : "The bound is that of one step's direct paths at their measured SNR or deviations. It ignores reflections and survey errors, and a tracker can beat it by averaging. ")
            + (run.TruthStride > 1 ? $"One step in {run.TruthStride} is drawn." : "");
        return new(panels) { Note = note, PanelWidth = hasErrors ? 620 : 1000, FrameHeight = panels.Count > 1 ? 130 : 260 };
    }

    public static Figure? Cdf(RunResults run)
    {
        if (run.Errors.Count == 0)
            return null;
        (string unit, double perM) = UnitOf(run);
        double[] boundsM = (run.Digest?.Bounds ?? []).Column(bound => bound.PebM);
        var bounds = new Distribution();
        Array.ForEach(boundsM, bounds.Add);
        (double[] errors, double[] percent) = run.Errors.Cdf(perM);

        // A few steps with one AP have a bound of metres, which must not squeeze the rest into a corner.
        var distance = new Axis($"Distance ({unit})") { Min = 0, Max = 1.03 * double.MaxNumber(errors[^1], perM * boundsM.Quantile(0.9)) };
        var plot = new Plot("Distribution of the error", distance, new("Share at or below (%)") { Min = 0, Max = 100, TickStep = 20 })
        {
            Note = $"All {Wording.Count(run.Errors.Count)} positions that had a track within 1 m.",
        };
        plot.Add(new Series(errors, percent) { Name = "Error", Colour = Palette.Blue, IsStepped = true });
        (double[] limits, double[] limitPercent) = bounds.Cdf(perM);
        if (bounds.Count > 0)
            plot.Add(new Series(limits, limitPercent) { Name = BoundName, Colour = Palette.Orange, Line = LineStyle.Dashed, Width = 2, IsStepped = true });
        return new(plot) { PanelWidth = 380, FrameHeight = 260 };
    }

    private static (string Unit, double PerM) UnitOf(RunResults run) =>
        Wording.LengthUnit(run.Errors.Count > 0 ? run.Facts["errors", "mean_error_m"] : run.Tracks.Joined(OwnEstimateM).Quantile(0.5));

    private static double OwnEstimateM(Waypoint point) => Math.Sqrt(point.Position.CovarianceM2.Trace);

    private static Plot Panel(RunResults run, string title, List<Waypoint[]> ues, Func<string, bool> hasTrack, bool hasLegend)
    {
        (string unit, double perM) = UnitOf(run);
        var plot = new Plot(title, run.TimeAxis, new($"Distance ({unit})") { IsLog = true });
        void Add(string name, double[] timesS, double[] distancesM, string colour, double width, LineStyle line = LineStyle.Solid)
        {
            if (distancesM.HasAny())
                plot.Add(new Series(timesS, Array.ConvertAll(distancesM, distanceM => perM * distanceM)) { Name = hasLegend ? name : null, Colour = colour, Width = width, Line = line });
        }

        double TimeOf(Waypoint point) => point.TimeS - run.OriginS;
        Waypoint[][] tracks = [.. run.Tracks.Where(track => hasTrack(track[0].Key))];
        BoundSample[][] bounds = [.. (run.Digest?.Bounds ?? []).GroupBy(bound => $"{bound.Track}").Where(track => hasTrack(track.Key)).Select(track => track.ToArray())];
        if (run.TruthStride > 1)
            Add($"Largest of {run.TruthStride} steps", ues.Joined(TimeOf), ues.Joined(point => point.WorstErrorM), "#bbb", 1);
        Add("Error", ues.Joined(TimeOf), ues.Joined(point => point.ErrorM), Palette.Blue, 1.1);
        Add(BoundName, bounds.Joined(bound => bound.TimeS - run.OriginS), bounds.Joined(bound => bound.PebM), Palette.Orange, 2);
        Add("Tracker's own RMS estimate", tracks.Joined(TimeOf), tracks.Joined(OwnEstimateM), Palette.Black, 1.3, LineStyle.Dotted);
        return plot;
    }
}
