using DMimo.Formats.Tables;
using DMimo.Host;
using DMimo.Reporting.Plots;

namespace DMimo.Studies;

/// <summary>The paper's measurement campaign, in the simulator, with the paper's filter settings.</summary>
internal sealed class TrackingExperiments(Bench bench, ProfileDraft lab, int steps)
{
    private const double RateHz = 10;

    private readonly ProfileDraft _campaign = lab.With("source.steps", $"{steps}").With("source.snapshot_rate_hz", $"{RateHz}")
        .With("source.ues.0.speed_m_s", "0.19").With("source.ues.0.tilt_deg", "0").With("tracker", "{plugin: gm-phd, motion: random-walk, step_std_m: 0.1, ues: 1}");

    private string Setting => $"{steps} steps in a room of 15 × 6 × 3 m with eight panels ({bench.Sub6.PanelName}), a random-walk model and one known UE.";

    public async Task CompareAsync()
    {
        // Without echo rejection and a threshold on evidence, fusion passes on all its clutter, as the paper's does.
        ProfileDraft cluttered = _campaign.With("fusion", "{reject_echoes: false, least_evidence: -100}").With("tracker.clutter_rate", "5");
        var oneOnly = new Sequence(lab.Root.Place, lab.Root.Folder, [((Sequence)lab.Root["aps"]!).Items[1]]);
        Outcome all = await RunAsync("PHD, all panels", _campaign);
        Save("one-panel", [all, await RunAsync("PHD, panel 2 alone", _campaign.With("aps", oneOnly))]);
        Save("trackers", [
            all,
            await RunAsync("Kalman", _campaign.With("tracker.plugin", "kalman")),
            await RunAsync("PHD with clutter", cluttered),
            await RunAsync("Kalman with clutter", cluttered.With("tracker.plugin", "kalman"))]);
    }

    public async Task SelectAsync()
    {
        int aps = ((Sequence)lab.Root["aps"]!).Items.Count;
        double[] counts = [.. Enumerable.Range(1, aps).Select(count => (double)count)];
        var errors = new Plot("Error against the number of active panels", new("Active panels K'") { TickStep = 1 }, new("Error (m)") { IsLog = true });
        var timelines = new List<Plot>();
        using TableWriter table = bench.Table("active-count", "selector", "active_aps", "mean_error_m", "rmse_m", "max_error_m", "covered"), active = bench.Table("active-panels", "selector", "active_aps", "time_s", "ap");
        foreach ((int index, string selector) in ((string[])["peb-greedy", "peb-exhaustive"]).Index())
        {
            var outcomes = new List<Outcome>();
            for (int count = 1; count <= aps; count++)
            {
                outcomes.Add(await RunAsync(selector, _campaign.With("selection", $"{{plugin: {selector}, active_aps: {count}}}")));
                Outcome outcome = outcomes[^1];
                table.Text(selector).Number(count).Number(outcome.MeanM, "G4").Number(outcome.RmseM, "G4").Number(outcome.MaxM, "G4").Number(outcome.Covered, "F4").EndRow();
                if (count is 2 or 5)
                    timelines.Add(Timeline(outcome, count, aps, active));
            }

            errors.Add(
                new Series(counts, [.. outcomes.Select(outcome => outcome.MeanM)]) { Name = $"{selector}, mean", Colour = Palette.Of(index), Marker = Marker.Circle + index },
                new Series(counts, [.. outcomes.Select(outcome => outcome.MaxM)]) { Name = $"{selector}, largest", Colour = Palette.Of(index), Marker = Marker.Circle + index, Line = LineStyle.Dashed });
        }

        bench.Save("active-count", Setting, errors);
        bench.Save("active-panels", $"{Setting} The short turns are the search for new UEs.", [.. timelines]);
    }

    private static Plot Timeline(Outcome outcome, int count, int aps, TableWriter table)
    {
        var spans = new List<(double From, double To, double Ap)>();
        foreach ((double timeS, AccessPoint ap) in outcome.Steps.SelectMany(step => step.Active.Select(ap => (step.TimeS, ap))))
        {
            table.Text(outcome.Name).Number(count).Number(timeS).Text(ap.Id).EndRow();
            if (spans.FindLastIndex(span => span.Ap == ap.Index && span.To > timeS - 0.5 / RateHz) is >= 0 and int open)
                spans[open] = spans[open] with { To = timeS + 1 / RateHz };
            else
                spans.Add((timeS, timeS + 1 / RateHz, ap.Index));
        }

        return new Plot($"{outcome.Name}, K' = {count}", new("Time (s)"), new("Panel") { Categories = [.. Enumerable.Range(1, aps).Select(number => $"p{number}")] })
            .Add(new Bars([.. spans.Select(span => span.From)], [.. spans.Select(span => span.To)], [.. spans.Select(span => span.Ap)]) { Colour = Palette.Blue });
    }

    private void Save(string name, Outcome[] outcomes)
    {
        using TableWriter table = bench.Table(name, "run", "time_s", "true_x_m", "true_y_m", "true_z_m", "x_m", "y_m", "z_m", "error_m");
        Plot plan = new Plot("Tracks from above", new("x (m)"), new("y (m)") { Min = 0, Max = 6 }) { IsEqualAspect = true }, cdf = new("Distribution of the error", new("Error (m)") { IsLog = true }, new("Share of steps"));
        foreach ((int index, Outcome outcome) in outcomes.Index())
        {
            foreach (Sample step in outcome.Steps)
                table.Text(outcome.Name).Number(step.TimeS).Numbers(step.TruthM, "F4").Numbers(step.TrackM, "F4").Number(step.ErrorM, "F4").EndRow();
            double[] errorsM = [.. outcome.ErrorsM.Order()];
            plan.Add(new Series([.. outcome.Steps.Select(step => step.TrackM.X)], [.. outcome.Steps.Select(step => step.TrackM.Y)]) { Name = outcome.Name, Colour = Palette.Of(index), Line = Series.StyleOf(index), Width = 1 });
            cdf.Add(new Series(errorsM, [.. errorsM.Select((_, rank) => (rank + 1.0) / steps)]) { Name = $"{outcome.Name}: mean {outcome.MeanM:F3} m", Colour = Palette.Of(index), Line = Series.StyleOf(index), IsStepped = true });
        }

        plan.Add(new Series([.. outcomes[0].Steps.Select(step => step.TruthM.X)], [.. outcomes[0].Steps.Select(step => step.TruthM.Y)]) { Name = "Truth", Colour = Palette.Black, Line = LineStyle.Dotted, Width = 1 });
        bench.Save(name, Setting, plan, cdf);
    }

    private async Task<Outcome> RunAsync(string name, ProfileDraft draft)
    {
        // The room must not shrink with the set of panels.
        Profile profile = draft.With("source.room_min_m", "[0, 0, 0]").With("source.room_max_m", "[15, 6, 3]").Resolve();
        Vec3[] truth = [.. ((ISimulatedSource)profile.CreateSource(_ => { })).Truth.Select(sample => sample.PositionM)];
        var nowhere = new Vec3(double.NaN, double.NaN, double.NaN);
        return new(name, await Pipeline.StreamAsync(profile, "", null, bench.Cancellation)
            .Select(step => new Sample(step.TimeS, truth[step.Sequence], step.Tracks is [var track] ? track.Position.MeanM : nowhere, step.SelectedAps)).ToListAsync(bench.Cancellation));
    }

    private sealed record Sample(double TimeS, Vec3 TruthM, Vec3 TrackM, IReadOnlyList<AccessPoint> Active)
    {
        public double ErrorM => (TrackM - TruthM).Length;
    }

    // As in the paper, every step with a track counts, however far off it is.
    private sealed record Outcome(string Name, List<Sample> Steps)
    {
        public IEnumerable<double> ErrorsM => Steps.Select(step => step.ErrorM).Where(double.IsFinite);

        public double MeanM => ErrorsM.DefaultIfEmpty(double.NaN).Average();

        public double RmseM => Math.Sqrt(ErrorsM.DefaultIfEmpty(double.NaN).Average(error => error * error));

        public double MaxM => ErrorsM.DefaultIfEmpty(double.NaN).Max();

        public double Covered => (double)ErrorsM.Count() / Steps.Count;
    }
}
