using DMimo.Geometry;

namespace DMimo.Host;

/// <summary>Notices orientations that were typed in radians, where the profile leaves no other reading.</summary>
internal static class RadianCheck
{
    private const double Tolerance = 2e-3;

    public static void Apply(IReadOnlyList<ApSettings> aps, Area area, Func<string, string> placeOfKey)
    {
        double[] angles = [.. aps.SelectMany(ap => AnglesOf(ap.OrientationDeg)).Where(angle => angle != 0)];
        if (angles.Length == 0 || angles.Any(angle => Math.Abs(angle) > Math.Tau + Tolerance) || angles.All(double.IsInteger))
            return;
        bool Faces(ApSettings ap, Func<double, double, double, Mat3> rotation) =>
            rotation(ap.OrientationDeg.Yaw, ap.OrientationDeg.Pitch, ap.OrientationDeg.Roll).TransposedTimes(area.CentreM - ap.PositionM).X > 0;
        ApSettings[] turned = [.. aps.Where(ap => AnglesOf(ap.OrientationDeg).Any(angle => Math.Abs(angle) > 0.5))];
        bool isOnlyRightInRadians = turned.All(ap => Faces(ap, Rotation.FromAngles)) && turned.Any(ap => ap.Array is not null && !Faces(ap, Rotation.FromDegrees));
        if (turned is [var first, ..] && (isOnlyRightInRadians || angles.All(IsEighthTurns)))
            throw Error(placeOfKey($"aps.{aps.Index().First(ap => ap.Item == first).Index}.orientation_deg"), isOnlyRightInRadians ? "only as radians do they all face the area" : "all are multiples of π/4");
    }

    public static void Apply(OrientationSettings? rotation, string place)
    {
        if (rotation is not null && AnglesOf(rotation).Where(angle => Math.Abs(angle) > Tolerance).ToArray() is [_, ..] angles && angles.All(angle => Math.Abs(angle) < 7 && IsEighthTurns(angle)))
            throw Error(place, "all are multiples of π/4");
    }

    private static double[] AnglesOf(OrientationSettings orientation) => [orientation.Yaw, orientation.Pitch, orientation.Roll];

    private static bool IsEighthTurns(double angle) => Math.Abs(Math.IEEERemainder(angle, Math.PI / 4)) < Tolerance;

    private static InputException Error(string place, string evidence) =>
        new(place, $"the angles look like radians: none is above 2π, and {evidence}", "Give degrees. If they are degrees already, add 360 to one of them.");
}
