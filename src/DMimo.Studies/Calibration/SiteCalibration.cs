using System.Numerics;
using DMimo.Host;

namespace DMimo.Studies;

/// <summary>A recording to calibrate from, with its truth if there is any.</summary>
internal sealed record CalibrationRecording(string Path, string? TruthFile);

/// <summary>What calibration found for one AP.</summary>
/// <param name="Ap">The AP in its corrected pose.</param>
/// <param name="Places">The separate places from which it saw a line of sight.</param>
/// <param name="Parameters">The corrections, in the order of <see cref="PoseAdjustment.PerAp"/>.</param>
/// <param name="Ports">Its ports' gains, if they could be estimated.</param>
internal sealed record ApCalibration(AccessPoint Ap, int Places, (double Correction, double Deviation, double PriorDeviation)[] Parameters, (Complex Gain, double Deviation)[]? Ports);

/// <summary>Calibrates a site in two passes over its recordings: poses and delay offsets from the paths, then port gains from the snapshots.</summary>
internal sealed class SiteCalibration(Profile profile, IReadOnlyList<CalibrationRecording> recordings, RunOptions options)
{
    private const int MostSightings = 4000;

    private bool HasTruth => recordings[0].TruthFile is not null;

    public async Task<IReadOnlyList<ApCalibration>> RunAsync(SurveyQuality survey, bool withPortGains, CancellationToken cancellationToken)
    {
        var sightings = new List<Sighting>();
        for (int recording = 0; recording < recordings.Count; recording++)
            sightings.AddRange(await CollectAsync(recording, cancellationToken));
        foreach (Sighting[] place in sightings.GroupBy(sighting => sighting.Cell).Select(place => place.ToArray()))
            Array.ForEach(place, sighting => sighting.Weight = 1.0 / place.Length);

        var adjustment = new PoseAdjustment(profile.Site, sightings, HasTruth, survey);
        adjustment.Solve(cancellationToken);
        var direct = (
            from sighting in sightings
            from set in sighting.Paths
            let path = adjustment.DirectPath(set, sighting)?.Path
            where path is not null
            select (Key: (sighting.Recording, sighting.Sequence, Ap: set.Envelope.Ap.Index), Sighting: sighting, Path: path)).ToLookup(match => match.Key, match => (match.Sighting, match.Path));
        PortGainFit?[] fits = HasTruth && withPortGains ? await FitPortsAsync(adjustment.Aps, direct, cancellationToken) : new PortGainFit?[adjustment.Aps.Count];
        return [.. adjustment.Aps.Select(ap => new ApCalibration(
            ap,
            direct.Where(step => step.Key.Ap == ap.Index).SelectMany(step => step).DistinctBy(match => match.Sighting.Cell).Count(),
            [.. Enumerable.Range(0, PoseAdjustment.PerAp).Select(index => adjustment.Parameter(ap.Index, index))],
            fits[ap.Index]?.Solve()))];
    }

    // A long recording is thinned evenly, which keeps memory bounded and loses little, since each place counts once.
    private async Task<List<Sighting>> CollectAsync(int index, CancellationToken cancellationToken)
    {
        CalibrationRecording recording = recordings[index];
        Truth? truth = recording.TruthFile is { } file ? Truth.Load(file, profile.Settings.Truth) : null;
        var sightings = new List<Sighting>();
        long stride = 1;
        long rounds = 0;
        IAsyncEnumerable<StepResult> steps = Pipeline.StreamAsync(profile, recording.Path, options, cancellationToken);
        await foreach (StepResult step in truth is null ? WholeRounds(steps) : steps)
        {
            long round = rounds++;
            if (round % stride != 0)
                continue;
            PathSet[] paths = [.. step.Reports.Select(report => new PathSet(report.Paths.Envelope, report.Paths.Paths) { DelayPeriodS = report.Paths.DelayPeriodS })];
            IEnumerable<(Vec3 PositionM, Vec3 VelocityMPerS)> ues = truth?.At(step.TimeS).Select(sample => (sample.PositionM, default(Vec3)))
                ?? step.Tracks.Select(track => (track.Position.MeanM, track.VelocityMPerS));
            sightings.AddRange(ues.Select(ue => new Sighting(index, step.Sequence, ue.PositionM, paths)
            {
                Round = round,
                TimeS = step.TimeS,
                VelocityMPerS = ue.VelocityMPerS,
            }));
            if (sightings.Count > Math.Max(200, MostSightings / recordings.Count))
            {
                stride *= 2;
                sightings.RemoveAll(sighting => sighting.Round % stride != 0);
            }
        }

        return sightings.Count > 0 ? sightings
            : truth is null ? throw new InputException(recording.Path, "no UE is tracked, so there is nothing to calibrate from", "Give --truth, or correct the profile until dmimo run finds tracks.")
            : throw new InputException(truth.Path, "the truth has no time in common with the recording", "Count its times from the first snapshot, or set truth.time_offset_s.");
    }

    // Without truth, only the APs' agreement tells anything. So APs that are polled in turn are joined into one step.
    private static async IAsyncEnumerable<StepResult> WholeRounds(IAsyncEnumerable<StepResult> steps)
    {
        StepResult? round = null;
        await foreach (StepResult step in steps)
        {
            if (round is not null && step.Reports is [var only] && round.Reports.All(report => report.Ap.Index != only.Ap.Index))
            {
                round = step with { Reports = [.. round.Reports, only] };
                continue;
            }

            if (round is not null)
                yield return round;
            round = step;
        }

        if (round is not null)
            yield return round;
    }

    private async Task<PortGainFit?[]> FitPortsAsync(
        IReadOnlyList<AccessPoint> aps, ILookup<(int Recording, long Sequence, int Ap), (Sighting Sighting, PathEstimate Path)> direct, CancellationToken cancellationToken)
    {
        var fits = new PortGainFit?[aps.Count];
        await using var stages = new StageSet(profile, new(profile.Site) { Cancellation = cancellationToken });
        CalibrationChain[] calibrators = [.. profile.Site.Aps.Select(stages.CreateCalibration)];
        foreach ((int index, CalibrationRecording recording) in recordings.Index())
        {
            await foreach (ApInput input in stages.Source.Stage.ReadAsync(new(recording.Path), cancellationToken).Take((int)(options.Steps ?? int.MaxValue)).SelectMany(step => step.Inputs))
            {
                using (input)
                {
                    AccessPoint ap = aps[input.Envelope.Ap.Index];
                    (Sighting Sighting, PathEstimate Path)[] matches = [.. direct[(index, input.Envelope.Sequence, ap.Index)]];
                    using Snapshot? snapshot = matches.Length == 0 ? null : input as Snapshot ?? (input as EncodedSnapshot)?.Decode();
                    if (snapshot is null || ap.Array is not { PortCount: > 1 } || !calibrators[ap.Index].Calibrate(snapshot))
                        continue;
                    PortGainFit fit = fits[ap.Index] ??= new(ap.Array.At((snapshot.Layout.BandHz.Low + snapshot.Layout.BandHz.High) / 2));
                    foreach ((Sighting sighting, PathEstimate path) in matches)
                        fit.Add(sighting, snapshot, path, ap.DirectionTo(sighting.PositionM));
                }
            }
        }

        return fits;
    }
}
