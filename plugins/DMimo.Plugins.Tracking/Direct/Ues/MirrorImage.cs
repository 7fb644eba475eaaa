using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>
/// APs that lie in a plane, or on a line of the floor plan, measure the same ranges of a UE and of its mirror image.
/// </summary>
internal static class MirrorImage
{
    // The APs of this many rounds count, since a UE does not jump to its image while others are hidden for a moment.
    private const int RecentRounds = 20;

    // χ² below which one round cannot tell the two apart. Errors last, so more rounds do no better.
    private const double AlikeSquared = 9;

    /// <summary>The way from a UE to its image, if that lies in the area and would be measured alike.</summary>
    public static Vec3? Of(Ue ue, Scene scene)
    {
        (AccessPoint Ap, Measurement Measurement, long Round)[] paths =
            [.. ue.Paths.Values.Where(path => ue.LastSeen.Round - path.Round < RecentRounds)];
        Area area = scene.Site.Area;
        if (paths.Length < area.Dimensions || paths.All(path => path.Measurement.Heading is not null))
            return null;

        // The normal is the free direction along which the APs are spread least.
        Vec3 centreM = paths.Aggregate(default(Vec3), (sum, path) => sum + path.Ap.PositionM) / paths.Length;
        Mat3 scatter = paths
            .Select(path => scene.Space.Restrict(path.Ap.PositionM - centreM))
            .Aggregate(default(Mat3), (sum, offsetM) => sum + Mat3.Outer(offsetM));
        Vec3 normal = PrincipalAxes.Of(scatter + (scatter.Trace + 1) * Mat3.Diagonal(area.FixedAxes))[0].Axis;

        Vec3 placeM = ue.Estimate.Position;
        Vec3 imageM = area.Clamp(placeM - 2 * normal.Dot(placeM - centreM) * normal);
        double squares = paths.Sum(path => Difference(path.Measurement, new(path.Ap, placeM), new(path.Ap, imageM)));
        return squares < AlikeSquared ? imageM - placeM : null;
    }

    private static double Difference(Measurement measurement, LinkPrediction place, LinkPrediction image)
    {
        if (measurement.Angles.Count > 0 && place.IsBehindArray != image.IsBehindArray)
            return double.PositiveInfinity;
        double ofRange = Math.Pow(image.DistanceM - place.DistanceM, 2) / measurement.Range?.VarianceM2 ?? 0;
        return ofRange + measurement.Angles.Sum(cone => Math.Pow(cone.Axis.Dot(image.Radial - place.Radial), 2) / cone.Variance);
    }
}
