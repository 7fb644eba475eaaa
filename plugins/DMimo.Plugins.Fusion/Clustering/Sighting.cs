namespace DMimo.Plugins.Fusion;

/// <summary>One measurement during one step's clustering, with its AP's learnt noise applied.</summary>
internal sealed class Sighting
{
    /// <summary>The degrees of freedom of Student's t, whose tails stand for the errors that are far from Gaussian.</summary>
    public const double Freedom = 7;

    private const double StudentPeak = 0.385;

    // Clutter is spread over the area's span in range, and over about a hemisphere in two angles.
    private const double AngleSpan = 2.5;

    private readonly double _scale;

    public Sighting(AccessPoint ap, Measurement measurement, ApNoise noise, double rangeShiftM, double spanM)
    {
        (Ap, Measurement) = (ap, measurement);
        if (measurement.Range is { } range)
            (HasRange, RangeM, RangeVariance) = (true, range.ValueM + rangeShiftM, noise.RangeScale * range.VarianceM2);
        Angles = new AngleEstimate[measurement.Angles.Count];
        _scale = measurement.DirectOdds * (HasRange ? StudentPeak * spanM : 1);
        for (int i = 0; i < Angles.Length; i++)
        {
            Angles[i] = measurement.Angles[i] with { Variance = noise.AngleScale * measurement.Angles[i].Variance };
            _scale *= StudentPeak * AngleSpan;
        }
    }

    public AccessPoint Ap { get; }

    public Measurement Measurement { get; }

    public bool HasRange { get; }

    public double RangeM { get; }

    public double RangeVariance { get; }

    public AngleEstimate[] Angles { get; }

    /// <summary>Whether it belongs to a cluster that was accepted.</summary>
    public bool IsTaken { get; set; }

    /// <summary>Whether it belongs to a well-supported cluster, so that searching from it would find that one again.</summary>
    public bool IsExplained { get; set; }

    /// <summary>The odds that it is the line of sight from a place rather than clutter.</summary>
    /// <param name="heading">The unit vector from the AP to the place.</param>
    /// <param name="rangeM">The range that the place would give, or NaN to judge by angles alone.</param>
    /// <param name="rangeBlur">The variance that the place's own uncertainty adds to a range.</param>
    /// <param name="angleBlur">The same for an angle.</param>
    public double Odds(Vec3 heading, double rangeM, double rangeBlur, double angleBlur)
    {
        double variances = 1, tails = 1;
        if (HasRange && !double.IsNaN(rangeM))
        {
            variances = RangeVariance + rangeBlur;
            tails += (RangeM - rangeM) * (RangeM - rangeM) / (Freedom * variances);
        }

        foreach (ref readonly AngleEstimate angle in Angles.AsSpan())
        {
            if (angle.Side.Dot(heading) < 0)
                return 0;
            double error = angle.Cosine - angle.Axis.Dot(heading), variance = angle.Variance + angleBlur;
            variances *= variance;
            tails *= 1 + error * error / (Freedom * variance);
        }

        tails *= tails;
        return _scale / (tails * tails * Math.Sqrt(variances));
    }
}

/// <summary>What one observing AP saw.</summary>
internal sealed record ApView(AccessPoint Ap, Sighting[] Sightings);
