using DMimo.Formats.Results;
using DMimo.Formats.Tables;
using DMimo.Geometry;

namespace DMimo.Host;

/// <summary>
/// Scores steps as they come, and writes errors.csv: a row for each UE and step, with an empty error where it had no track.
/// A truth that is to be fitted can only be scored at the end.
/// </summary>
internal sealed class Scorer(Truth truth, Area area, string? errorsFile, WarningHandler warn, double gateM = 1) : IDisposable
{
    // A UE may step out of the area, but not by this much for most of a recording.
    private const double FarOutsideM = 1;

    // The 95th percentile of χ² with one, two and three degrees of freedom.
    private readonly double _ellipsoid = area.Dimensions switch { 1 => 3.841, 2 => 5.991, _ => 7.815 };
    private readonly FreeSpace _space = new(area);
    private readonly TableWriter? _table = errorsFile is null ? null : new(errorsFile, "time_s", "ue", "x_m", "y_m", "z_m", "track", "error_m");
    private readonly List<float> _errorsM = [];
    private readonly Dictionary<string, int> _labels = [];
    private readonly List<(double TimeS, IReadOnlyList<Track> Tracks)> _waiting = [];
    private long _outside;
    private long _steps;
    private long _truths;
    private long _falseTracks;
    private long _switches;
    private long _inside;
    private double _ospaSumM;
    private double _ungatedSumM;
    private long _ungatedPairs;

    public void Add(double timeS, IReadOnlyList<Track> tracks)
    {
        if (truth.Fit.Count > 0)
            _waiting.Add((timeS, tracks));
        else
            Add(timeS, tracks, truth.At(timeS));
    }

    /// <summary>The score, or null if the truth covered no step.</summary>
    public Score? Finish()
    {
        ScoreWaiting();
        Dispose();
        _errorsM.Sort();
        if (truth.Assumption is { } assumption)
            warn("truth-assumed", assumption);
        if (_outside > _truths / 2)
        {
            warn(
                "truth-outside-area",
                $"{truth.Path} lies mostly outside the area. If it is in millimetres, name its columns x_mm, y_mm and z_mm; if in another frame, set truth.translation_m and truth.rotation_deg, or truth.fit.");
        }

        if (_steps == 0)
        {
            warn(
                "truth-no-overlap",
                $"{truth.Path} has no time in common with the recording, so nothing is scored. Count its times from the first snapshot, or set truth.time_offset_s, truth.start or truth.fit.");
        }

        double pairs = _errorsM.Count;
        return _steps == 0 ? null : new()
        {
            ScoredSteps = _steps,
            MeanErrorM = Rounded(_errorsM.Sum(error => (double)error) / pairs),
            RmseM = Rounded(Math.Sqrt(_errorsM.Sum(error => (double)error * error) / pairs)),
            MedianErrorM = Percentile(0.5),
            P90ErrorM = Percentile(0.9),
            P95ErrorM = Percentile(0.95),
            MaxErrorM = Percentile(1),
            OspaM = Rounded(_ospaSumM / _steps),
            Covered = Rounded(pairs / _truths),
            FalsePerStep = Rounded((double)_falseTracks / _steps),
            IdSwitches = _switches,
            InsideEllipsoid = Rounded(_inside / pairs),
            GateM = gateM,
            UngatedMeanErrorM = Rounded(_ungatedSumM / _ungatedPairs),
        };
    }

    public void Dispose() => _table?.Dispose();

    private static double Rounded(double value) => Math.Round(value, 6);

    private void Add(double timeS, IReadOnlyList<Track> tracks, List<TruthSample> ues)
    {
        if (ues.Count == 0)
            return;
        _outside += ues.Count(ue => _space.Restrict(area.Clamp(ue.PositionM) - ue.PositionM).Length > FarOutsideM);
        Vec3 Miss(int ue, int track) => _space.Restrict(tracks[track].Position.MeanM - ues[ue].PositionM);
        Dictionary<int, int> pairs = Assignment.Cheapest(ues.Count, tracks.Count, (ue, track) => Miss(ue, track).Length is var distanceM && distanceM < gateM ? distanceM : gateM)
            .Where(pair => Miss(pair.Row, pair.Column).Length < gateM).ToDictionary();
        AddUngated(ues.Count, tracks.Count, (ue, track) => Miss(ue, track).Length);
        double sumM = 0;
        foreach ((int ue, TruthSample sample) in ues.Index())
        {
            Track? track = pairs.TryGetValue(ue, out int index) ? tracks[index] : null;
            double? errorM = track is null ? null : Count(sample.Ue, track, Miss(ue, index));
            sumM += errorM ?? 0;
            _table?.Number(timeS).Text(sample.Ue).Numbers(sample.PositionM, "F5").Number(track?.Label).Number(errorM, "F5").EndRow();
        }

        int size = Math.Max(ues.Count, tracks.Count);
        _ospaSumM += (sumM + gateM * (size - pairs.Count)) / size;
        (_steps, _truths, _falseTracks) = (_steps + 1, _truths + ues.Count, _falseTracks + tracks.Count - pairs.Count);
    }

    private void AddUngated(int ues, int tracks, Func<int, int, double> distanceM)
    {
        // The assignment cannot take NaN, which a plugin's track may hold.
        const double FarM = 1e12;
        double CostOf(int ue, int track) => double.MinNumber(distanceM(ue, track), FarM);

        foreach ((int ue, int track) in Assignment.Cheapest(ues, tracks, CostOf).Where(pair => CostOf(pair.Row, pair.Column) < FarM))
        {
            _ungatedSumM += distanceM(ue, track);
            _ungatedPairs++;
        }
    }

    private void ScoreWaiting()
    {
        if (_waiting.Count == 0)
            return;
        Alignment? fitted = new AlignmentFit(truth, area, _waiting).Run();
        warn(
            "truth-fit",
            fitted is null
                ? $"{truth.Path} could not be fitted, because no track follows it. It is scored as it was given."
                : $"{truth.Path} was fitted to the tracks, so the errors leave out whatever the fit can absorb. To keep the result, replace truth.fit by {fitted}");
        Truth aligned = truth with { Alignment = fitted ?? truth.Alignment };
        _waiting.ForEach(step => Add(step.TimeS, step.Tracks, aligned.At(step.TimeS)));
        _waiting.Clear();
    }

    private double Count(string ue, Track track, Vec3 miss)
    {
        _errorsM.Add((float)miss.Length);
        _switches += _labels.GetValueOrDefault(ue, track.Label) != track.Label ? 1 : 0;
        _labels[ue] = track.Label;
        _inside += _space.Inverse(track.Position.CovarianceM2).Quadratic(miss) <= _ellipsoid ? 1 : 0;
        return miss.Length;
    }

    private double Percentile(double share)
    {
        double place = share * (_errorsM.Count - 1);
        return _errorsM.Count == 0 ? double.NaN : Rounded(double.Lerp(_errorsM[(int)place], _errorsM[(int)Math.Ceiling(place)], place % 1));
    }
}
