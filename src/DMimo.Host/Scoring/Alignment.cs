using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DMimo.Host;

/// <summary>From the truth's clock and frame to the recording's.</summary>
internal sealed record Alignment(double TimeOffsetS, Mat3 Rotation, Vec3 TranslationM)
{
    public Vec3 Apply(Vec3 positionM) => Rotation * positionM + TranslationM;

    /// <summary>This alignment, moved as far as <paramref name="fit"/> allows so that the truths come nearest to their tracks in least squares.</summary>
    public Alignment FittedTo(IReadOnlyList<(Vec3 TruthM, Vec3 TrackM)> pairs, TruthFit fit)
    {
        if (fit == TruthFit.Time || pairs.Count == 0)
            return this;
        Vec3 truthCentreM = pairs.Aggregate(default(Vec3), (sum, pair) => sum + pair.TruthM) / pairs.Count, trackCentreM = pairs.Aggregate(default(Vec3), (sum, pair) => sum + pair.TrackM) / pairs.Count;
        Mat3 cross = pairs.Aggregate(default(Mat3), (sum, pair) => sum + Mat3.Outer(pair.TrackM - trackCentreM, Rotation * (pair.TruthM - truthCentreM)));
        Mat3 rotation = fit switch
        {
            TruthFit.Yaw => Geometry.Rotation.FromAngles(Math.Atan2(cross.Y.X - cross.X.Y, cross.X.X + cross.Y.Y), 0, 0),
            TruthFit.Rigid => NearestRotation(cross),
            _ => Mat3.Identity,
        } * Rotation;
        return this with { Rotation = rotation, TranslationM = trackCentreM - rotation * truthCentreM };
    }

    /// <summary>The keys of the profile's truth section that give it.</summary>
    public override string ToString()
    {
        // Looking straight up or down, yaw and roll are one turn.
        bool isVertical = Math.Abs(Rotation.Z.X) > 1 - 1e-12;
        double yaw = isVertical ? Math.Atan2(-Rotation.X.Y, Rotation.Y.Y) : Math.Atan2(Rotation.Y.X, Rotation.X.X), roll = isVertical ? 0 : Math.Atan2(Rotation.Z.Y, Rotation.Z.Z);
        Vec3 degrees = 180 / Math.PI * new Vec3(yaw, Math.Asin(Math.Clamp(-Rotation.Z.X, -1, 1)), roll);
        return FormattableString.Invariant(
            $"time_offset_s: {TimeOffsetS:F4}, rotation_deg: {{yaw: {degrees.X:F4}, pitch: {degrees.Y:F4}, roll: {degrees.Z:F4}}}, translation_m: [{TranslationM.X:F4}, {TranslationM.Y:F4}, {TranslationM.Z:F4}]");
    }

    // Kabsch (1976). The trace of identity settles the turn about a straight route, which the data leave free.
    private static Mat3 NearestRotation(Mat3 cross)
    {
        Matrix<double> matrix = Matrix<double>.Build.Dense(3, 3, (row, column) => cross[row, column]);
        double size = matrix.FrobeniusNorm();
        if (!(size > 0 && double.IsFinite(size)))
            return Mat3.Identity;
        Svd<double> svd = (matrix / size + 1e-9 * Matrix<double>.Build.DenseIdentity(3)).Svd();
        Matrix<double> turn = svd.U * Matrix<double>.Build.DenseOfDiagonalArray([1, 1, (svd.U * svd.VT).Determinant()]) * svd.VT;
        Vec3 Row(int row) => new(turn[row, 0], turn[row, 1], turn[row, 2]);
        return new(Row(0), Row(1), Row(2));
    }
}
