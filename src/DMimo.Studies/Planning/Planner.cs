using DMimo.Bounds;
using DMimo.Geometry;

namespace DMimo.Studies;

internal enum Objective
{
    Mean,
    P95,
}

/// <summary>
/// Places panels for the lowest bound over the area: greedy and swaps among a coarse set of poses, from several starts, and then
/// a pattern search on each panel's place and angles. The result is a local optimum.
/// </summary>
internal sealed class Planner
{
    private const int CoarsePoints = 240;
    private const int FinePoints = 1500;
    private const int CheckPoints = 8000;
    private const int Places = 130;
    private const int Starts = 4;

    private readonly SiteBound _template;
    private readonly Objective _objective;
    private readonly FreeSpace _space;
    private readonly Placement[] _candidates;
    private readonly PositionInformation[][] _coarse;
    private readonly Vec3[] _finePoints;

    /// <param name="template">The area, SNR and tilt, and one AP whose array and signal every panel has.</param>
    /// <param name="mounts">Where panels may go.</param>
    /// <param name="objective">What to lower.</param>
    public Planner(SiteBound template, IReadOnlyList<Mount> mounts, Objective objective)
    {
        (_template, _objective, _space) = (template, objective, new(template.Area));
        _finePoints = Points(0, FinePoints);
        double spacingM = Math.Max(2 * Placement.ClearanceM, mounts.Sum(mount => mount.AlongM.Length * (mount.Normal.Z < 0 ? 6 : 3)) / Places);
        _candidates = [.. mounts.SelectMany(mount => CandidatesOn(mount, spacingM))];
        _coarse = [.. _candidates.AsParallel().AsOrdered().Select(candidate => InformationOf(candidate, _finePoints.AsSpan(0, CoarsePoints)))];
    }

    public double ValueOf(PebStatistics statistics) => _objective == Objective.Mean ? statistics.MeanM : statistics.P95M;

    /// <summary>The bound of a plan, with its APs named p1, p2 and so on.</summary>
    public SiteBound BoundOf(IEnumerable<Placement> plan) => _template with { Aps = [.. plan.Select((placement, index) => ApAt(placement, index))] };

    /// <summary>The bound over points of the whole area that the search never saw.</summary>
    public PebStatistics Check(SiteBound bound) => PebStatistics.Of(bound.PebsM(Points(FinePoints, CheckPoints)));

    /// <summary>A plan for some panels, or null if the mounts have no room for so many.</summary>
    public Placement[]? Plan(int panels, CancellationToken cancellationToken)
    {
        int starts = panels <= 16 ? Starts : 1;
        (List<int> Chosen, double Cost)[] results = [.. Enumerable.Range(0, starts).AsParallel().AsOrdered().WithCancellation(cancellationToken)
            .Select(start => Choose(panels, start == 0 ? [] : [start * _candidates.Length / starts], cancellationToken)).Where(result => result.Chosen.Count == panels)];
        return results.Length == 0 ? null : Refine([.. results.MinBy(result => result.Cost).Chosen.Order().Select(index => _candidates[index])], cancellationToken);
    }

    private static void Add(PositionInformation[] sum, PositionInformation[] part)
    {
        for (int i = 0; i < sum.Length; i++)
            sum[i] += part[i];
    }

    private Vec3[] Points(int first, int count) => [.. Enumerable.Range(first, count).Select(i => _template.Area.At(Spread.InCube(i)))];

    private ApBound ApAt(Placement placement, int index = 0)
    {
        ApBound model = _template.Aps[0];
        return model with { Ap = model.Ap with { Index = index, Id = $"p{index + 1}", PositionM = placement.PositionM, Orientation = placement.Orientation } };
    }

    private PositionInformation[] InformationOf(Placement placement, ReadOnlySpan<Vec3> points)
    {
        ApBound ap = ApAt(placement);
        var information = new PositionInformation[points.Length];
        for (int i = 0; i < points.Length; i++)
            information[i] = _template.Information(ap, points[i]);
        return information;
    }

    // Each place is tried looking at the area's centre, to either side of it and straight out, upright and on its side.
    private IEnumerable<Placement> CandidatesOn(Mount mount, double spacingM)
    {
        static IEnumerable<double> Shares(int count) => Enumerable.Range(0, count).Select(i => count > 1 ? i / (count - 1.0) : 0.5);
        int columns = 1 + (int)(mount.AlongM.Length / spacingM), rows = 1 + Math.Min(mount.Normal.Z < 0 ? 5 : 2, (int)(mount.UpM.Length / (2 * Placement.ClearanceM)));
        foreach (Placement place in Shares(columns).SelectMany(u => Shares(rows).Select(v => new Placement(mount, u, v, 0, 0, 0))))
        {
            Direction centre = Direction.Of(_template.Area.CentreM - place.PositionM), normal = mount.Normal == default ? centre : Direction.Of(mount.Normal);
            Placement Facing(Direction direction, double turnDeg, double rollDeg) =>
                place with { YawDeg = Math.Round(double.RadiansToDegrees(direction.PhiRad) + turnDeg), PitchDeg = Math.Round(double.RadiansToDegrees(direction.ThetaRad) - 90), RollDeg = rollDeg };
            Placement[] poses = _template.Aps[0].Ap.Array is null
                ? [Facing(normal, 0, 0)]
                : [Facing(centre, 0, 0), Facing(centre, 30, 0), Facing(centre, -30, 0), Facing(normal, 0, 0), Facing(centre, 0, 90), Facing(centre, 30, 90), Facing(centre, -30, 90), Facing(normal, 0, 90)];
            foreach (Placement pose in poses.Distinct().Where(pose => pose.IsAllowed))
                yield return pose;
        }
    }

    private (List<int> Chosen, double Cost) Choose(int panels, List<int> chosen, CancellationToken cancellationToken)
    {
        (int Index, double Cost) BestBeside(int[] kept)
        {
            cancellationToken.ThrowIfCancellationRequested();
            PositionInformation[] sum = Sum(kept.Select(index => _coarse[index]), CoarsePoints);
            return Enumerable.Range(0, _candidates.Length).Where(index => !kept.Any(other => _candidates[other].Collides(_candidates[index])))
                .Select(index => (Index: index, Cost: Cost(sum, _coarse[index]))).DefaultIfEmpty((-1, 0)).MinBy(option => option.Item2);
        }

        while (chosen.Count < panels && BestBeside([.. chosen]).Index is >= 0 and int added)
            chosen.Add(added);
        double cost = double.PositiveInfinity;
        for (int place = 0, unchanged = 0; unchanged < chosen.Count; place = (place + 1) % chosen.Count, unchanged++)
        {
            if (BestBeside([.. chosen.Where((_, other) => other != place)]) is var best && best.Cost < cost * (1 - 1e-4))
                (chosen[place], cost, unchanged) = (best.Index, best.Cost, 0);
        }

        return (chosen, cost);
    }

    private Placement[] Refine(Placement[] plan, CancellationToken cancellationToken)
    {
        PositionInformation[][] parts = [.. plan.Select(placement => InformationOf(placement, _finePoints))];
        foreach (double size in (double[])[1, 1, 1, 0.5, 0.5, 0.25, 0.25, 0.125])
        {
            for (int panel = 0; panel < plan.Length; panel++)
            {
                PositionInformation[] others = Sum(parts.Where((_, other) => other != panel), FinePoints);
                (plan[panel], parts[panel], _) = Moves(plan[panel], size).Where(move => move.IsAllowed && !plan.Where((_, other) => other != panel).Any(move.Collides))
                    .Prepend(plan[panel]).Distinct().AsParallel().AsOrdered().WithCancellation(cancellationToken)
                    .Select(move => InformationOf(move, _finePoints) is var part ? (move, part, Cost: Cost(others, part)) : default).AsSequential().MinBy(trial => trial.Cost);
            }
        }

        return plan;
    }

    private IEnumerable<Placement> Moves(Placement start, double size)
    {
        double stepM = size * _template.Area.SizeM.Length / 25, stepDeg = 8 * size;
        foreach (int sign in (int[])[-1, 1])
        {
            double Slid(double share, Vec3 edge) => edge == default ? share : Math.Clamp(share + sign * stepM / edge.Length, 0, 1);
            yield return start with { U = Slid(start.U, start.Mount.AlongM) };
            yield return start with { V = Slid(start.V, start.Mount.UpM) };
            if (_template.Aps[0].Ap.Array is null)
                continue;
            yield return start with { YawDeg = start.YawDeg + sign * stepDeg };
            yield return start with { PitchDeg = start.PitchDeg + sign * stepDeg };
        }
    }

    // The prior, as wide as the area, makes a first range or ray better than none.
    private PositionInformation[] Sum(IEnumerable<PositionInformation[]> parts, int points)
    {
        PositionInformation[] sum = [.. Enumerable.Repeat(new PositionInformation(_space.AreaPrior), points)];
        foreach (PositionInformation[] part in parts)
            Add(sum, part);
        return sum;
    }

    private double Cost(PositionInformation[] sum, PositionInformation[] part)
    {
        Span<double> pebs = stackalloc double[sum.Length];
        for (int i = 0; i < pebs.Length; i++)
            pebs[i] = Math.Sqrt(_space.TraceOfInverse((sum[i] + part[i]).Equivalent));

        // One order statistic would jump from point to point; the mean of those around it is smooth.
        if (_objective == Objective.P95)
        {
            pebs.Sort();
            pebs = pebs[(int)(0.92 * pebs.Length)..(int)(0.98 * pebs.Length)];
        }

        double total = 0;
        foreach (double peb in pebs)
            total += peb;
        return total / pebs.Length;
    }
}
