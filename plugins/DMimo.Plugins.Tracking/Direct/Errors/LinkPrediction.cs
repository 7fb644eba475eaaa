namespace DMimo.Plugins.Tracking;

/// <summary>
/// What an AP should measure of a UE. Its covariance is that of three numbers: the range, and the turn of the heading
/// towards <see cref="Across"/> and towards <see cref="Up"/>.
/// </summary>
internal record struct LinkPrediction
{
    // Closer than this to an AP, a heading means nothing.
    private const double NearestM = 1e-3;

    /// <summary>The straight line from an AP to a place, with no bias and no uncertainty.</summary>
    public LinkPrediction(AccessPoint ap, Vec3 placeM)
    {
        Vec3 lineM = placeM - ap.PositionM;
        double lengthM = lineM.Length;
        DistanceM = RangeM = Math.Max(lengthM, NearestM);
        Radial = Heading = lengthM < NearestM ? Vec3.Axis(0) : lineM / lengthM;
        Across = Vec3.Axis(Math.Abs(Radial.Z) < 0.5 ? 2 : 0).Cross(Radial).Normalised();
        Up = Radial.Cross(Across);
        IsBehindArray = ap.Array is not null && ap.Orientation.TransposedTimes(Radial).X < 0;
    }

    public double DistanceM { get; }

    /// <summary>The unit vector from the AP to the UE.</summary>
    public Vec3 Radial { get; }

    public Vec3 Across { get; }

    public Vec3 Up { get; }

    public bool IsBehindArray { get; }

    /// <summary>The distance with all offsets.</summary>
    public double RangeM { get; set; }

    /// <summary>The radial with all angle biases.</summary>
    public Vec3 Heading { get; set; }

    public Mat3 Covariance { get; set; }

    /// <summary>A variance of the range that no measurement can reduce, such as that of the linearisation.</summary>
    public double RangeBlurM2 { get; set; }

    /// <summary>The same for each angle.</summary>
    public double AngleBlur { get; set; }

    /// <summary>
    /// The prediction for a source that may be shifted in any direction, with the given variance along each.
    /// </summary>
    public readonly LinkPrediction Blurred(double varianceM2) =>
        this with { RangeBlurM2 = RangeBlurM2 + varianceM2, AngleBlur = AngleBlur + varianceM2 / (DistanceM * DistanceM) };

    /// <summary>A turn of the heading as a change of the three numbers.</summary>
    public readonly Vec3 TurnOf(Vec3 turn) => new(0, turn.Dot(Across), turn.Dot(Up));

    public readonly Vec3 SlopeOf(in AngleEstimate cone) => TurnOf(cone.Axis);

    public readonly double ResidualOf(in AngleEstimate cone) => cone.Cosine - cone.Axis.Dot(Heading);
}
