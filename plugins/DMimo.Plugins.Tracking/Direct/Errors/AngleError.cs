namespace DMimo.Plugins.Tracking;

/// <summary>The likelihood of a path's one or two angles under the error classes. Both are of the same class.</summary>
internal static class AngleError
{
    // Clutter is spread over a hemisphere, which is √(2π) rad along each of two angles.
    private const double SpanRad = 2.5;

    // Beyond six deviations a Gaussian adds nothing beside the wild class.
    private const double GateSquared = 36;

    // A row of ports cannot tell front from back, but it was mounted to face the UEs.
    private const double BehindOdds = 0.3;

    /// <param name="angles">The cones that were measured.</param>
    /// <param name="link">What was expected.</param>
    /// <param name="varianceScale">The factor on their stated variances.</param>
    /// <param name="shares">The classes' chances: given before the measurement, and returned after it.</param>
    public static Correction Weigh(
        IReadOnlyList<AngleEstimate> angles, in LinkPrediction link, double varianceScale, ref ErrorShares shares)
    {
        if (angles.Count == 0)
            return Correction.None;

        // A single cone is paired with one that has no slope and no residual.
        bool isPair = angles.Count > 1;
        AngleEstimate first = angles[0];
        AngleEstimate second = isPair ? angles[1] : new(default, 0, 1);
        Vec3 slope1 = link.SlopeOf(first);
        Vec3 slope2 = link.SlopeOf(second);
        double residual1 = link.ResidualOf(first);
        double residual2 = link.ResidualOf(second);
        double predicted1 = link.Covariance.Quadratic(slope1) + link.AngleBlur;
        double predicted2 = link.Covariance.Quadratic(slope2) + link.AngleBlur;
        double cross = slope1.Dot(link.Covariance * slope2);
        double sideOdds = SideOdds(first, link);

        // The classes are summed over the two residuals, and only the sum is taken to the link's three numbers.
        double ratio = shares[ErrorShares.Wild];
        (double First, double Second) gradient = default;
        (double First, double Cross, double Second) curvature = default;
        double peak = sideOdds * (isPair ? SpanRad * SpanRad / Math.Tau : SpanRad / Math.Sqrt(Math.Tau));
        for (int i = 0; i < ErrorShares.FirstLate; i++)
        {
            // S = H·C·Hᵀ + R, g = Hᵀ·S⁻¹·ν, G = Hᵀ·S⁻¹·H
            double scale = varianceScale * ErrorShares.Scales[i] * ErrorShares.Scales[i];
            double s1 = predicted1 + scale * first.Variance;
            double s2 = isPair ? predicted2 + scale * second.Variance : 1;
            double determinant = s1 * s2 - cross * cross;
            double pull1 = (s2 * residual1 - cross * residual2) / determinant;
            double pull2 = (s1 * residual2 - cross * residual1) / determinant;
            double square = pull1 * residual1 + pull2 * residual2;
            if (!(square < GateSquared && determinant > 0))
            {
                shares[i] = 0;
                continue;
            }

            double weight = shares[i] *= peak * Math.Exp(-square / 2) / Math.Sqrt(determinant);
            ratio += weight;
            gradient.First += weight * pull1;
            gradient.Second += weight * pull2;
            curvature.First += weight * (s2 / determinant - pull1 * pull1);
            curvature.Cross -= weight * (cross / determinant + pull1 * pull2);
            curvature.Second += weight * (s1 / determinant - pull2 * pull2);
        }

        for (int i = 0; i < ErrorShares.Count; i++)
            shares[i] /= ratio;
        Vec3 meanGradient = (gradient.First * slope1 + gradient.Second * slope2) / ratio;
        Mat3 meanCurvature = Mat3.Outer(slope1, (curvature.First * slope1 + curvature.Cross * slope2) / ratio)
            + Mat3.Outer(slope2, (curvature.Cross * slope1 + curvature.Second * slope2) / ratio);
        return new(ratio, meanGradient, meanCurvature + Mat3.Outer(meanGradient));
    }

    private static double SideOdds(in AngleEstimate angle, in LinkPrediction link)
    {
        if (angle.Side != default)
            return angle.Side.Dot(link.Heading) < 0 ? 0 : 1;
        return link.IsBehindArray ? BehindOdds : 1;
    }
}
