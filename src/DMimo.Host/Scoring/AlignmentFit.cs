using DMimo.Geometry;

namespace DMimo.Host;

/// <summary>
/// Finds the truth's clock offset and frame from a run's tracks. Each long track is tried against each UE at every offset;
/// the best of these is then refined with all tracks, each paired with its nearest UE.
/// </summary>
internal sealed class AlignmentFit(Truth truth, Area area, IReadOnlyList<(double TimeS, IReadOnlyList<Track> Tracks)> steps)
{
    private const double GateM = 1;
    private const double SearchStepS = 0.1;
    private const int MostOffsets = 20_000;
    private const int TracksTried = 3;
    private const int SearchPoints = 64;
    private const int RefinedPoints = 4000;

    private readonly FreeSpace _space = new(area);
    private readonly TruthFit _motion = truth.Fit.Max();
    private readonly bool _fitsTime = truth.Fit.Contains(TruthFit.Time);

    /// <summary>Null if no track comes near the truth however it is moved.</summary>
    public Alignment? Run()
    {
        (int Label, Point Point)[] all = [.. steps.SelectMany(step => step.Tracks.Select(track => (track.Label, new Point(step.TimeS, track.Position.MeanM))))];
        Point[] points = Thinned([.. all.Select(entry => entry.Point)], RefinedPoints);
        IEnumerable<Point[]> longest = all.GroupBy(entry => entry.Label, entry => entry.Point).OrderByDescending(track => track.Count()).Take(TracksTried).Select(track => Thinned([.. track], SearchPoints));
        (Alignment? best, double reachS) = longest.SelectMany(track => truth.Ues.Select(ue => Search(track, ue))).DefaultIfEmpty().MinBy(start => start.Alignment is null ? 0 : Cost(start.Alignment, points));
        if (best is null)
            return null;

        // The offset is refined on pairs that stay the same, or the ends of the truth would pull at it.
        for (int round = 0; round < 3; round++)
        {
            (Point Point, Trajectory Ue)[] pairs = [.. Pairs(best, points)];
            Alignment around = best;
            Alignment At(double offsetS) => Fitted(around with { TimeOffsetS = offsetS }, pairs);
            double Error(Alignment moved) => pairs.Select(pair => Distance(moved, pair.Point, pair.Ue)).Average(distanceM => distanceM * distanceM) ?? double.MaxValue;
            best = At(_fitsTime ? Minimise(offsetS => Error(At(offsetS)), best.TimeOffsetS - reachS, best.TimeOffsetS + reachS) : best.TimeOffsetS);
        }

        return Pairs(best, points).Any() ? best : null;
    }

    private static Point[] Thinned(Point[] points, int most) => points.Length <= most ? points : [.. Enumerable.Range(0, most).Select(i => points[(int)((long)i * points.Length / most)])];

    // Golden-section search.
    private static double Minimise(Func<double, double> cost, double low, double high)
    {
        const double Share = 0.381966;
        for (int i = 0; i < 24; i++)
        {
            (double left, double right) = (low + Share * (high - low), high - Share * (high - low));
            (low, high) = cost(left) <= cost(right) ? (low, right) : (left, high);
        }

        return (low + high) / 2;
    }

    private Alignment Fitted(Alignment alignment, IEnumerable<(Point Point, Trajectory Ue)> pairs) => alignment.FittedTo(
        [.. from pair in pairs let truthM = pair.Ue.At(pair.Point.TimeS - alignment.TimeOffsetS) where truthM is not null select (truthM.Value, pair.Point.PositionM)], _motion);

    private (Alignment Alignment, double StepS) Search(Point[] track, Trajectory ue)
    {
        (double firstS, double lastS) = _fitsTime ? (track[0].TimeS - ue.SpanS.Last, track[^1].TimeS - ue.SpanS.First) : (truth.Alignment.TimeOffsetS, truth.Alignment.TimeOffsetS);
        double stepS = Math.Max(SearchStepS, (lastS - firstS) / MostOffsets);
        IEnumerable<Alignment> candidates = Enumerable.Range(0, (int)((lastS - firstS) / stepS) + 1)
            .Select(i => Fitted(truth.Alignment with { TimeOffsetS = firstS + i * stepS }, track.Select(point => (point, ue))));
        return (candidates.MinBy(alignment => track.Sum(point => Math.Min(GateM, Distance(alignment, point, ue) ?? GateM)))!, stepS);
    }

    // A point without truth costs as much as a miss, so that a short overlap cannot win by fitting well.
    private double Cost(Alignment alignment, Point[] points) => points.Sum(point => Math.Min(GateM, truth.Ues.Min(ue => Distance(alignment, point, ue)) ?? GateM));

    private IEnumerable<(Point Point, Trajectory Ue)> Pairs(Alignment alignment, Point[] points) =>
        points.Select(point => (Point: point, Ue: truth.Ues.MinBy(ue => Distance(alignment, point, ue) ?? GateM)!)).Where(pair => Distance(alignment, pair.Point, pair.Ue) < GateM);

    private double? Distance(Alignment alignment, Point point, Trajectory ue) =>
        ue.At(point.TimeS - alignment.TimeOffsetS) is { } truthM ? _space.Restrict(point.PositionM - alignment.Apply(truthM)).Length : null;

    private readonly record struct Point(double TimeS, Vec3 PositionM);
}
