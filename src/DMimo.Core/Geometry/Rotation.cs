namespace DMimo.Geometry;

/// <summary>Orientations as <c>Rz(yaw)·Ry(pitch)·Rx(roll)</c>, local to global, so that positive pitch looks down.</summary>
public static class Rotation
{
    /// <summary>The rotation matrix of three angles.</summary>
    public static Mat3 FromAngles(double yawRad, double pitchRad, double rollRad)
    {
        (double sy, double cy) = Math.SinCos(yawRad);
        (double sp, double cp) = Math.SinCos(pitchRad);
        (double sr, double cr) = Math.SinCos(rollRad);
        return new Mat3(new(cy, -sy, 0), new(sy, cy, 0), new(0, 0, 1))
            * new Mat3(new(cp, 0, sp), new(0, 1, 0), new(-sp, 0, cp))
            * new Mat3(new(1, 0, 0), new(0, cr, -sr), new(0, sr, cr));
    }

    /// <summary>The (yaw, pitch, roll) of a rotation in degrees. Looking straight up or down, only their sum or difference matters.</summary>
    internal static Vec3 ToDegrees(in Mat3 rotation)
    {
        double yawRad = Math.Atan2(rotation.Y.X, rotation.X.X), pitchRad = Math.Atan2(-rotation.Z.X, double.Hypot(rotation.X.X, rotation.Y.X));
        Mat3 roll = FromAngles(yawRad, pitchRad, 0).Transposed() * rotation;
        return 180 / Math.PI * new Vec3(yawRad, pitchRad, Math.Atan2(roll.Z.Y, roll.Y.Y));
    }

    /// <summary>The rotation matrix of three angles in degrees.</summary>
    public static Mat3 FromDegrees(double yaw, double pitch, double roll) =>
        FromAngles(double.DegreesToRadians(yaw), double.DegreesToRadians(pitch), double.DegreesToRadians(roll));
}
