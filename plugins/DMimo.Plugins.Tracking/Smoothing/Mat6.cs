using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>A matrix over position and velocity, as four blocks.</summary>
internal readonly record struct Mat6(Mat3 A, Mat3 B, Mat3 C, Mat3 D)
{
    public double Trace => A.Trace + D.Trace;

    public static Mat6 operator +(in Mat6 x, in Mat6 y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    public static Mat6 operator -(in Mat6 x, in Mat6 y) => new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

    public static Mat6 operator *(in Mat6 x, in Mat6 y) => new(x.A * y.A + x.B * y.C, x.A * y.B + x.B * y.D, x.C * y.A + x.D * y.C, x.C * y.B + x.D * y.D);

    public static (Vec3 Position, Vec3 Velocity) operator *(in Mat6 m, (Vec3 Position, Vec3 Velocity) v) => (m.A * v.Position + m.B * v.Velocity, m.C * v.Position + m.D * v.Velocity);

    public static Mat6 CovarianceOf(in State state) => new(state.Ppp, state.Ppv, state.Ppv.Transposed(), state.Pvv);

    public Mat6 Transposed() => new(A.Transposed(), C.Transposed(), B.Transposed(), D.Transposed());

    /// <summary>The inverse of a covariance on the free axes, by its Schur complement.</summary>
    public Mat6 Inverse(in FreeSpace space)
    {
        Mat3 first = space.Inverse(A), gain = C * first, rest = space.Inverse(D - gain * B), cross = -1 * (rest * gain);
        return new(first - gain.Transposed() * cross, cross.Transposed(), cross, rest);
    }
}
