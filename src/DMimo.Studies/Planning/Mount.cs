using DMimo.Geometry;

namespace DMimo.Studies;

/// <summary>Where panels may go: the points Origin + u·Along + v·Up for u and v from 0 to 1. A spot has neither extent.</summary>
/// <param name="OriginM">One corner.</param>
/// <param name="AlongM">One edge.</param>
/// <param name="UpM">The other edge.</param>
/// <param name="Normal">The side to which a panel must face, or zero if it may face anywhere.</param>
internal sealed record Mount(Vec3 OriginM, Vec3 AlongM = default, Vec3 UpM = default, Vec3 Normal = default)
{
    public static IReadOnlyList<string> SideNames { get; } = ["x-min", "x-max", "y-min", "y-max", "ceiling"];

    /// <summary>One of the <see cref="SideNames"/> of an area, between two heights. The ceiling is at the upper one.</summary>
    public static Mount OfSide(string name, Area area, (double Low, double High) heightsM)
    {
        (Vec3 low, Vec3 high) = (area.MinM, area.MaxM);
        return name switch
        {
            "x-min" => OfWall((low.X, low.Y), (low.X, high.Y), heightsM, area),
            "x-max" => OfWall((high.X, high.Y), (high.X, low.Y), heightsM, area),
            "y-min" => OfWall((high.X, low.Y), (low.X, low.Y), heightsM, area),
            "y-max" => OfWall((low.X, high.Y), (high.X, high.Y), heightsM, area),
            _ => new(low with { Z = heightsM.High }, new(area.SizeM.X, 0, 0), new(0, area.SizeM.Y, 0), new(0, 0, -1)),
        };
    }

    /// <summary>An upright wall between two points of the floor, on the side that looks at the area's centre.</summary>
    public static Mount OfWall((double X, double Y) from, (double X, double Y) to, (double Low, double High) heightsM, Area area)
    {
        Vec3 origin = new(from.X, from.Y, heightsM.Low), along = new(to.X - from.X, to.Y - from.Y, 0), normal = along.Length > 0 ? along.Cross(Vec3.Axis(2)).Normalised() : default;
        return new(origin, along, new(0, 0, heightsM.High - heightsM.Low), normal.Dot(area.CentreM - origin) < 0 ? -normal : normal);
    }
}

/// <summary>One panel on a mount.</summary>
internal readonly record struct Placement(Mount Mount, double U, double V, double YawDeg, double PitchDeg, double RollDeg)
{
    /// <summary>Panels nearer to each other than this would collide.</summary>
    public const double ClearanceM = 0.2;

    // A bracket turns a panel at most 70° from its wall's normal.
    private const double LeastFacing = 0.34;

    public Vec3 PositionM => Mount.OriginM + U * Mount.AlongM + V * Mount.UpM;

    public Mat3 Orientation => Rotation.FromDegrees(YawDeg, PitchDeg, RollDeg);

    public bool IsAllowed => U is >= 0 and <= 1 && V is >= 0 and <= 1 && Math.Abs(PitchDeg) <= 90 && (Orientation * Vec3.Axis(0)).Dot(Mount.Normal) >= LeastFacing * Mount.Normal.Length;

    public bool Collides(Placement other) => (PositionM - other.PositionM).Length < ClearanceM;
}
