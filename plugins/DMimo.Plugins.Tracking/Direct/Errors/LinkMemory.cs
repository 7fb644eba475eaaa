using MathNet.Numerics.Statistics;

namespace DMimo.Plugins.Tracking;

/// <summary>What the errors have been: over the site by distance, and on each link against the other links.</summary>
internal sealed class LinkMemory
{
    // The chance that a link which was hidden, or seen, still is at the next look.
    private const double Persistence = 0.8;

    // A blocked link stays blocked, by the same excess, for tens of looks. So a wrong place at which its range happens
    // to fit is confirmed as many times over, and the odds of being blocked are raised by that factor to make up for it.
    private const double BlockedLooks = 10;

    // A link that is trusted too much pulls the track to itself, which makes it look better still.
    private const double LeastScale = 0.25;

    // An error of more than ten stated deviations is no longer noise, and is left to the classes.
    private const double MostScale = 100;

    // A residual lasts if it holds for hundreds of looks. It is cut off, so that a few wild ones cannot pass for that.
    private const double LastingLooks = 400;
    private const double PriorLooks = 40;
    private const double MostDeviations = 3;

    // Noise and a lagging track make fewer ranges early than this.
    private const double MostEarlyShare = 0.05;

    private readonly Dictionary<int, Link> _links = [];
    private double _earlyShare;
    private double _typicalRangeSquare = 1;
    private double _typicalAngleSquare = 1;

    public ErrorStatistics Ranges { get; private init; } = new(ErrorShares.OfRanges);

    public ErrorStatistics Angles { get; private init; } = new(ErrorShares.OfAngles);

    /// <summary>Whether many recent ranges were far too short, which no blocked path is.</summary>
    public bool HasEarlyRanges => _earlyShare > MostEarlyShare;

    /// <summary>What is expected of a link that has no past.</summary>
    public LinkPrior Usual(in LinkPrediction link) =>
        new(LinkPrior.VisibilityOf(link), Ranges.At(link.DistanceM).WithBlockedOdds(BlockedLooks), Angles.At(link.DistanceM));

    public LinkPrior PriorOf(AccessPoint ap, in LinkPrediction link)
    {
        LinkPrior usual = Usual(link);
        if (!_links.TryGetValue(ap.Index, out Link? own))
            return usual;
        return usual with
        {
            Visibility = double.Lerp(usual.Visibility, own.SeenChance, Persistence),
            RangeScale = ScaleOf(own.Range, _typicalRangeSquare),
            AngleScale = ScaleOf(own.Angle, _typicalAngleSquare),
        };
    }

    /// <summary>By how much an AP's unblocked ranges have been too long on average, if it has had any.</summary>
    public double? MeanResidualM(AccessPoint ap) =>
        _links.GetValueOrDefault(ap.Index) is { Range.IsEmpty: false } link ? link.Range.Mean : null;

    /// <summary>
    /// By how many stated deviations all its ranges have been too long, over a longer time than multipath lasts.
    /// </summary>
    public double LastingDeviations(AccessPoint ap) => _links.GetValueOrDefault(ap.Index)?.LastingDeviations ?? 0;

    public void Learn(View view, in LinkPrediction link, in Association association)
    {
        if (!_links.TryGetValue(view.Ap.Index, out Link? own))
            _links[view.Ap.Index] = own = new();
        own.SeenChance = association.SeenChance;
        if (association.Best?.Measurement.Range is { } range)
        {
            ErrorShares classes = association.RangeClasses.WithBlockedOdds(1 / BlockedLooks);
            Ranges.Learn(link.DistanceM, classes, association.Chance);
            double residualM = view.Wrapped(range.ValueM - link.RangeM);
            own.Range.Learn(residualM, range.VarianceM2 + link.Covariance.X.X, association.Chance * classes.Direct);
            double deviations = Math.Clamp(residualM / Math.Sqrt(range.VarianceM2), -MostDeviations, MostDeviations);
            _earlyShare += ((deviations <= -MostDeviations ? 1 : 0) - _earlyShare) / LastingLooks;
            own.Looks = Math.Min(own.Looks + 1, LastingLooks);
            own.LastingDeviations += association.Chance / own.Looks * (deviations - own.LastingDeviations);
        }

        if (association.Best?.Measurement.Angles is { Count: > 0 } cones)
        {
            Angles.Learn(link.DistanceM, association.AngleClasses, association.Chance);
            foreach (AngleEstimate cone in cones)
            {
                double variance = cone.Variance + link.Covariance.Quadratic(link.SlopeOf(cone));
                own.Angle.Learn(link.ResidualOf(cone), variance, association.Chance);
            }
        }
    }

    /// <summary>Ends a step.</summary>
    public void CompareLinks()
    {
        _typicalRangeSquare = MedianSquare(link => link.Range);
        _typicalAngleSquare = MedianSquare(link => link.Angle);
    }

    /// <summary>A copy for a UE at another place, whose links are its own.</summary>
    public LinkMemory CopyOfSite() => new() { Ranges = Ranges.Copy(), Angles = Angles.Copy() };

    // Where the median link does better than stated, the classes hold that, and links are only weighed against each other.
    private static double ScaleOf(in ResidualMoments own, double typicalSquare) =>
        Math.Clamp(own.MeanSquare / Math.Min(typicalSquare, 1), LeastScale, MostScale);

    private double MedianSquare(Func<Link, ResidualMoments> part)
    {
        double[] squares = [.. _links.Values.Select(part).Where(moments => !moments.IsEmpty).Select(moments => moments.MeanSquare)];
        return squares.Length > 0 ? ArrayStatistics.MedianInplace(squares) : 1;
    }

    private sealed class Link
    {
        public double SeenChance;
        public double LastingDeviations;
        public double Looks = PriorLooks;
        public ResidualMoments Range = new();
        public ResidualMoments Angle = new();
    }
}
