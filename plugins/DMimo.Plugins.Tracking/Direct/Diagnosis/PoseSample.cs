namespace DMimo.Plugins.Tracking;

/// <summary>How an AP's likeliest path differed from a track at one place. What was not measured is NaN.</summary>
internal sealed record PoseSample(Vec3 PlaceM, double DistanceM)
{
    /// <summary>A difference counts from this many stated deviations.</summary>
    public const double LargeDeviations = 4;

    /// <summary>The unit vector from the AP to the place.</summary>
    public Vec3 Radial { get; init; }

    public double RangeStdM { get; init; }

    public double AngleStdRad { get; init; }

    public double LateM { get; init; }

    public double AzimuthErrorRad { get; init; }

    /// <summary>The error of the azimuth if it counted the other way.</summary>
    public double MirroredErrorRad { get; init; }

    public double PolarErrorRad { get; init; }

    /// <summary>Where the AP would have to stand, from where it is said to.</summary>
    public Vec3 ShiftM { get; init; }

    public bool Agrees => !(Math.Abs(LateM) > LargeDeviations * RangeStdM)
        && !(Math.Abs(double.MaxMagnitudeNumber(AzimuthErrorRad, PolarErrorRad)) > LargeDeviations * AngleStdRad);

    public static PoseSample Of(View view, Measurement measurement, Hypothesis leader)
    {
        Vec3 placeM = leader.Likeliest.PositionM;
        var link = new LinkPrediction(view.Ap, placeM);

        // The AP's own turns are left out, since in time they would take up the very mistake that is looked for.
        ApTerms terms = (leader.Terms.Find(view.Ap) ?? new(view.Ap)) with { Turns = [] };
        LinkPrediction biased = leader.Terms.Predict(leader.Likeliest, terms);
        Direction expected = view.Ap.DirectionTo(placeM + link.DistanceM * (biased.Heading - biased.Radial));
        double offsetM = biased.RangeM - biased.DistanceM;
        double? lateM = measurement.Range is { } range ? view.Wrapped(range.ValueM - link.DistanceM - offsetM) : null;

        // A row of ports measures a cone, which is no azimuth.
        PathEstimate path = view.Ap.Array?.ConeAxis is null ? measurement.Path : new();
        var unknown = new Vec3(double.NaN, double.NaN, double.NaN);
        return new(placeM, link.DistanceM)
        {
            Radial = link.Radial,
            RangeStdM = Math.Sqrt(measurement.Range?.VarianceM2 ?? double.NaN),
            AngleStdRad = Math.Sqrt(measurement.Angles.Select(cone => cone.Variance).DefaultIfEmpty(double.NaN).Max()),
            LateM = lateM ?? double.NaN,
            AzimuthErrorRad = Math.IEEERemainder(path.PhiRad - expected.PhiRad ?? double.NaN, Math.Tau),
            MirroredErrorRad = Math.IEEERemainder(path.PhiRad + expected.PhiRad ?? double.NaN, Math.Tau),
            PolarErrorRad = path.ThetaRad - expected.ThetaRad ?? double.NaN,
            ShiftM = link.DistanceM * link.Radial - (link.DistanceM + lateM) * measurement.Heading ?? unknown,
        };
    }
}
