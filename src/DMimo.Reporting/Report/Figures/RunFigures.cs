using DMimo.Reporting.Plots;

namespace DMimo.Reporting;

/// <summary>How the run itself went: which APs worked when, and where the time was spent.</summary>
internal static class RunFigures
{
    public static Figure Activity(RunResults run, IReadOnlyList<Stretch> stretches)
    {
        BarList active = new(), silent = new();
        double stepS = (stretches[^1].ToS - stretches[0].FromS) / Math.Max(1, stretches.Sum(stretch => stretch.Steps) - 1), endS = stretches[^1].ToS + (stepS > 0 ? stepS : 1);
        for (int ap = 0; ap < run.Facts.Aps.Count; ap++)
        {
            for (int i = 0; i < stretches.Count; i++)
            {
                // A stretch lasts until the next, unless steps were lost in between.
                Stretch stretch = stretches[i];
                double nextS = i + 1 < stretches.Count ? stretches[i + 1].FromS : endS;
                double fromS = stretch.FromS - run.OriginS, toS = (nextS - stretch.ToS > 5 * stepS && stepS > 0 ? stretch.ToS + stepS : nextS) - run.OriginS;
                double reportedS = double.Lerp(fromS, toS, stretch.Reported[ap] / stretch.Steps);
                active.Add(fromS, reportedS, ap);
                silent.Add(reportedS, double.Lerp(fromS, toS, stretch.Selected[ap] / stretch.Steps), ap);
            }
        }

        var aps = new Axis("AP") { Categories = [.. run.Facts.Aps.Select(ap => ap.Id)], IsReversed = true };
        var plot = new Plot("Active APs", run.TimeAxis with { Max = endS - run.OriginS }, aps)
        {
            Note = stretches[0].Steps > 1 ? $"Each stretch of {Wording.Count(stretches[0].Steps)} steps is filled by the share in which the AP was active." : null,
        };
        plot.Add(active.ToBars("Active", Palette.Blue, 0.7));
        if (!silent.IsEmpty)
            plot.Add(silent.ToBars("Selected, but without data", Palette.Orange, 0.35));
        return new(plot) { PanelWidth = 1000, FrameHeight = Math.Clamp(20 * run.Facts.Aps.Count, 60, 900) };
    }

    public static Figure Stages(RunFacts facts)
    {
        double[] times = facts.Stages.Column(stage => 1e3 * stage.CpuS / Math.Max(1, facts["steps"])), rows = facts.Stages.Column(stage => facts.Stages.IndexOf(stage));
        double sumS = facts.Stages.Sum(stage => stage.CpuS);
        var plot = new Plot("Time by stage", new("Time for each step, summed over the threads (ms)") { Min = 0, Max = 1.25 * times.Quantile(1) }, new("Stage") { Categories = [.. facts.Stages.Select(stage => stage.Stage)], IsReversed = true });
        plot.Add(new Bars(new double[times.Length], times, rows));
        for (int i = 0; i < times.Length; i++)
            plot.Add(new Label(times[i], i, $"{Wording.Digits(times[i], " ms")}, {Wording.Percent(facts.Stages[i].CpuS / sumS)}"));
        return new(plot) { Note = $"The stages took {Wording.Quantity(sumS, "s")} in all.", PanelWidth = 1000, FrameHeight = Math.Max(60, 24 * times.Length) };
    }

    /// <summary>Bars in which those that touch become one.</summary>
    private sealed class BarList
    {
        private readonly List<double> _from = [];
        private readonly List<double> _to = [];
        private readonly List<double> _rows = [];

        public bool IsEmpty => _rows.Count == 0;

        public void Add(double from, double to, int row)
        {
            if (!(to > from))
                return;
            if (!IsEmpty && _rows[^1] == row && _to[^1] == from)
            {
                _to[^1] = to;
                return;
            }

            _from.Add(from);
            _to.Add(to);
            _rows.Add(row);
        }

        public Bars ToBars(string name, string colour, double thickness) => new([.. _from], [.. _to], [.. _rows]) { Name = name, Colour = colour, Thickness = thickness };
    }
}
