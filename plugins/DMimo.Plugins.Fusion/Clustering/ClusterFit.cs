using System.Runtime.CompilerServices;
using DMimo.Bounds;
using DMimo.Geometry;

namespace DMimo.Plugins.Fusion;

/// <summary>
/// Climbs from a seed to the nearest place on which APs agree. Each round gives every AP its likeliest sighting and takes a
/// robust Gauss-Newton step on the ranges and angles themselves, while the seed's blur is taken away.
/// </summary>
internal sealed class ClusterFit(Site site, double detectionProbability)
{
    private const int MostRounds = 24;
    private const int AlwaysInReach = 6;
    private const double SharpM = 0.02;
    private const double AreaMarginM = 0.1;

    private readonly FreeSpace _space = new(site.Area);
    private readonly double _spanM = Math.Max(1, site.Area.SizeM.Length);
    private readonly double _detectionOdds = detectionProbability / (1 - detectionProbability);
    private readonly (Sighting? Sighting, double Odds)[] _chosen = new (Sighting?, double)[site.Aps.Count];

    /// <summary>The cluster that the seed leads to, or null if that has no support or lies outside the area.</summary>
    public Cluster? From(Seed seed, ApView[] views)
    {
        Vec3 position = site.Area.Clamp(seed.PositionM);
        double blurM = seed.SpreadM, offsetM = site.Synchronisation == Synchronisation.Aps ? FirstOffset(position, blurM, views) : 0;
        for (int round = 1; ; round++)
        {
            Sums sums = Linearise(position, offsetM, blurM, views);
            if (sums.Supporters == 0)
                return null;

            // Damping by the curvature that Gauss-Newton leaves out keeps weakly observed directions from overshooting.
            var information = new PositionInformation(sums.Position, sums.Coupling, sums.Offset);
            Vec3 gradient = information.Offset > 0 ? sums.Gradient - sums.OffsetGradient / information.Offset * information.Coupling : sums.Gradient;
            Vec3 step = _space.Inverse(information.Equivalent + _space.AreaPrior + sums.Curvature * Mat3.Identity) * gradient;
            bool isSettled = step.Dot(gradient) < 0.05;
            position += step;
            offsetM += information.Offset > 0 ? (sums.OffsetGradient - information.Coupling.Dot(step)) / information.Offset : 0;
            if (!position.IsFinite)
                return null;
            if ((blurM == 0 && isSettled) || round == MostRounds)
                return Conclude(position, offsetM, information, views);
            if (blurM > 0.5)
                position = site.Area.Clamp(position);
            if (isSettled || step.Length < blurM || round > MostRounds / 2)
                blurM = blurM > 3 * SharpM ? blurM / 3 : 0;
        }
    }

    // The median over the APs of what the likeliest path by direction alone would need.
    private static double FirstOffset(Vec3 position, double blurM, ApView[] views)
    {
        var offsets = new List<(double Metres, double Weight)>();
        foreach (ApView view in views)
        {
            Vec3 line = position - view.Ap.PositionM;
            double distanceM = Math.Max(line.Length, 1e-3);
            double Odds(Sighting sighting) => sighting.Odds(line / distanceM, double.NaN, 0, Math.Pow(blurM / distanceM, 2));
            if (view.Sightings.Where(sighting => sighting.HasRange && !sighting.IsTaken).MaxBy(Odds) is { } best)
                offsets.Add((best.RangeM - distanceM, Math.Min(1, Odds(best) / 10)));
        }

        offsets.Sort();
        double rest = offsets.Sum(offset => offset.Weight) / 2;
        return offsets.FirstOrDefault(offset => (rest -= offset.Weight) <= 0).Metres;
    }

    private Sums Linearise(Vec3 position, double offsetM, double blurM, ApView[] views)
    {
        Sums sums = default;
        for (int i = 0; i < views.Length; i++)
        {
            Vec3 line = position - views[i].Ap.PositionM;
            double distanceM = Math.Max(line.Length, 1e-3), rangeBlur = blurM * blurM, angleBlur = rangeBlur / (distanceM * distanceM);
            Vec3 heading = line / distanceM;
            (Sighting? best, double bestOdds) = (null, 1e-3);
            foreach (Sighting sighting in views[i].Sightings)
            {
                double odds = sighting.IsTaken ? 0 : _detectionOdds * sighting.Odds(heading, distanceM + offsetM, rangeBlur, angleBlur);
                if (odds > bestOdds)
                    (best, bestOdds) = (sighting, odds);
            }

            _chosen[i] = (best, bestOdds);
            if (best is not null)
                Add(ref sums, best, bestOdds / (1 + bestOdds), heading, distanceM, offsetM, rangeBlur, angleBlur);
        }

        return sums;
    }

    private void Add(ref Sums sums, Sighting sighting, double trust, Vec3 heading, double distanceM, double offsetM, double rangeBlur, double angleBlur)
    {
        static double Weight(double error, double variance) => (Sighting.Freedom + 1) / (Sighting.Freedom * variance + error * error);
        sums.Supporters++;
        if (sighting.HasRange && site.Synchronisation != Synchronisation.None)
        {
            double error = sighting.RangeM - distanceM - offsetM, weight = trust * Weight(error, sighting.RangeVariance + rangeBlur);
            sums.Add(heading, weight, error);
            if (site.Synchronisation == Synchronisation.Aps)
                (sums.Coupling, sums.Offset) = (sums.Coupling + weight * heading, sums.Offset + weight);
            sums.OffsetGradient += weight * error;
            sums.Curvature += weight * Math.Abs(error) / distanceM;
        }

        foreach (ref readonly AngleEstimate angle in sighting.Angles.AsSpan())
        {
            double cosine = angle.Axis.Dot(heading), error = angle.Cosine - cosine, weight = trust * Weight(error, angle.Variance + angleBlur);
            sums.Add((angle.Axis - cosine * heading) / distanceM, weight, error);
            sums.Curvature += weight * Math.Abs(error) / (distanceM * distanceM);
        }
    }

    private Cluster? Conclude(Vec3 position, double offsetM, in PositionInformation information, ApView[] views)
    {
        Mat3 covariance = _space.Inverse(information.Equivalent + _space.AreaPrior);
        Vec3 outside = position - site.Area.Clamp(position);
        if (outside.Length > AreaMarginM && outside.Length > AreaMarginM + 3 * Math.Sqrt(covariance.Quadratic(outside.Normalised())))
            return null;
        var support = new List<Sighting>();
        double reachM = 0;
        for (int i = 0; i < views.Length; i++)
        {
            if (_chosen[i] is ({ } sighting, > 1))
            {
                support.Add(sighting);
                reachM = Math.Max(reachM, (position - sighting.Ap.PositionM).Length);
            }
        }

        reachM = Math.Max(1.5 * reachM, views.Select(view => (position - view.Ap.PositionM).Length).Order().Take(AlwaysInReach).Last());

        // Laplace's approximation, for a UE anywhere in the area with any clock offset.
        double evidence = -Math.Max(_space.LogPeak(covariance) + Math.Log(site.Area.Measure), 0);
        evidence -= information.Offset > 0 ? Math.Log(_spanM * Math.Sqrt(information.Offset / Math.Tau)) : 0;
        for (int i = 0; i < views.Length; i++)
        {
            // An AP that sees nothing counts against the place, unless it is turned away or much farther than those that do.
            AccessPoint ap = views[i].Ap;
            Vec3 line = position - ap.PositionM;
            if (line.Length <= reachM && (_chosen[i].Odds > 1 || ap.Array is null || ap.Orientation.TransposedTimes(line).X > 0))
                evidence += Math.Log((1 - detectionProbability) * (1 + _chosen[i].Odds));
        }

        return support.Count > 0 && double.IsFinite(evidence) ? new(new(position, covariance), offsetM, evidence, [.. support]) : null;
    }

    private struct Sums
    {
        public Vec3 Coupling;
        public double Offset;
        public Vec3 Gradient;
        public double OffsetGradient;
        public double Curvature;
        public int Supporters;
        private Vec3 _diagonal;
        private Vec3 _offDiagonal; // yz, zx, xy

        public readonly Mat3 Position => new(new(_diagonal.X, _offDiagonal.Z, _offDiagonal.Y), new(_offDiagonal.Z, _diagonal.Y, _offDiagonal.X), new(_offDiagonal.Y, _offDiagonal.X, _diagonal.Z));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vec3 slope, double weight, double error)
        {
            Vec3 weighted = weight * slope;
            _diagonal += weighted.Times(slope);
            _offDiagonal += new Vec3(weighted.Y * slope.Z, weighted.Z * slope.X, weighted.X * slope.Y);
            Gradient += error * weighted;
        }
    }
}
