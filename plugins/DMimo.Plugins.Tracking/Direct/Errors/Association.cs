namespace DMimo.Plugins.Tracking;

/// <summary>
/// Probabilistic data association (Bar-Shalom and Tse, 1975) of one UE with one AP's view: any one sighting, or none,
/// is the UE's. Z = (1 − d) + d·Σⱼ cⱼ·Z_angles(j)·Z_range(j), for the visibility d and each sighting's chance cⱼ.
/// </summary>
internal struct Association
{
    /// <summary>The correction over all the alternatives.</summary>
    public Correction Correction { get; private set; }

    /// <summary>The likeliest sighting, if there is any.</summary>
    public Sighting? Best { get; private set; }

    /// <summary>The chance that <see cref="Best"/> is the UE's.</summary>
    public double Chance { get; private set; }

    /// <summary>The chance that any sighting is.</summary>
    public double SeenChance { get; private set; }

    /// <summary>The chances of the error classes of its range, if it is.</summary>
    public ErrorShares RangeClasses { get; private set; }

    /// <summary>The same for its angles.</summary>
    public ErrorShares AngleClasses { get; private set; }

    /// <summary>The factors on the stated variances, to which the classes refer.</summary>
    public (double Range, double Angle) Scales { get; private set; }

    /// <summary>The chance that it is the UE's, and tells something of where the UE is.</summary>
    public readonly double TellingChance => Chance * (1 - RangeClasses[ErrorShares.Wild] * AngleClasses[ErrorShares.Wild]);

    /// <summary>Whether it is the UE's, more likely than not.</summary>
    public readonly bool IsAccepted => TellingChance > 0.5;

    /// <summary>The likelihood ratio if no error is taken to be smaller than stated.</summary>
    public readonly double BluntRatio(in LinkPrior prior)
    {
        static double Factor(in ErrorShares before, in ErrorShares after) =>
            1 - after[ErrorShares.Narrow] + after[ErrorShares.AsStated] * before[ErrorShares.Narrow] / before[ErrorShares.AsStated];

        return Correction.Ratio * (1 - Chance + Chance * Factor(prior.Range, RangeClasses) * Factor(prior.Angle, AngleClasses));
    }

    public static Association Of(View view, in LinkPrediction link, in LinkPrior prior, double spanM)
    {
        var sum = new CorrectionSum(1 - prior.Visibility);
        var result = new Association { Scales = (prior.RangeScale, prior.AngleScale) };
        double bestRatio = 0;
        foreach (Sighting sighting in view.Sightings)
        {
            if (IsClearlyAnothers(view, sighting, link))
                continue;

            // What follows an earlier arrival is an echo, and not the UE's own path held up.
            ErrorShares rangeClasses = sighting == view.Sightings[0] ? prior.Range : prior.Range.NeverLate();
            ErrorShares angleClasses = prior.Angle;
            Correction correction = Weigh(view, sighting.Measurement, link, prior, spanM, ref rangeClasses, ref angleClasses);
            double ratio = prior.Visibility * sighting.DirectChance * sighting.FreeChance * correction.Ratio;
            sum.Add(ratio, correction.Gradient, correction.Curvature);
            if (ratio > bestRatio)
            {
                bestRatio = ratio;
                result.Best = sighting;
                result.RangeClasses = sighting.Measurement.Range is null ? ErrorShares.Ignored : rangeClasses;
                result.AngleClasses = sighting.Measurement.Angles.Count == 0 ? ErrorShares.Ignored : angleClasses;
            }
        }

        result.Correction = sum.Total;
        result.Chance = bestRatio / sum.Ratio;
        result.SeenChance = 1 - (1 - prior.Visibility) / sum.Ratio;
        return result;
    }

    // In a crowd most sightings are, and weighing them would take most of the time.
    private static bool IsClearlyAnothers(View view, Sighting sighting, in LinkPrediction link)
    {
        const double MostFreeChance = 0.01;
        const double FarSquared = 64;
        if (sighting.FreeChance >= MostFreeChance || sighting.Measurement.Range is not { } range)
            return false;
        double residualM = view.Wrapped(range.ValueM - link.RangeM);
        return residualM * residualM > FarSquared * (range.VarianceM2 + link.Covariance.X.X + link.RangeBlurM2);
    }

    private static Correction Weigh(
        View view,
        Measurement measurement,
        in LinkPrediction link,
        in LinkPrior prior,
        double spanM,
        ref ErrorShares rangeClasses,
        ref ErrorShares angleClasses)
    {
        Correction angles = AngleError.Weigh(measurement.Angles, link, prior.AngleScale, ref angleClasses);
        if (measurement.Range is not { } range)
            return angles;

        // The range is weighed given the angles, and reaches the first belief through c = (I − G·C)·e₀.
        Vec3 withRange = link.Covariance.X;
        Vec3 lever = Vec3.Axis(0) - angles.Curvature * withRange;
        double residualM = view.Wrapped(range.ValueM - link.RangeM - withRange.Dot(angles.Gradient));
        double predictedM2 = Math.Max(0, withRange.Dot(lever)) + link.RangeBlurM2;
        (double ratio, double gradient, double curvature) =
            RangeError.Weigh(residualM, prior.RangeScale * range.VarianceM2, predictedM2, spanM, link.DistanceM, ref rangeClasses);
        return new(angles.Ratio * ratio, angles.Gradient + gradient * lever, angles.Curvature + curvature * Mat3.Outer(lever));
    }
}
