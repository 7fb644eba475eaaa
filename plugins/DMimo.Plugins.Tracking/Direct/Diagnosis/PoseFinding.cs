using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace DMimo.Plugins.Tracking;

/// <summary>Names the one mistake, if there is one, that explains all of an AP's differences from a track.</summary>
internal static class PoseFinding
{
    private const double LargeDeviations = PoseSample.LargeDeviations;

    // A mistake explains the differences if it leaves no more than this many stated deviations.
    private const double FitDeviations = 2;

    // A difference is steady if it is this many times its own scatter.
    private const double SteadyRatio = 6;

    // A blocked path is late by a steady length too, but not while the UE moves by this many times that length.
    private const double BlockedMoves = 2;

    /// <param name="samples">The differences, each at its own place.</param>
    /// <param name="blockingIsRare">Whether few of the site's ranges are late. If many are, late ones prove nothing.</param>
    public static string? Of(PoseSample[] samples, bool blockingIsRare)
    {
        double rangeStdM = Summary(samples, sample => sample.RangeStdM).Middle;
        double angleStdRad = Summary(samples, sample => sample.AngleStdRad).Middle;
        (double Middle, double Scatter) late = Summary(samples, sample => sample.LateM);
        (double Middle, double Scatter) azimuth = Summary(samples, sample => sample.AzimuthErrorRad);
        (double Middle, double Scatter) polar = Summary(samples, sample => sample.PolarErrorRad);
        bool rangeIsOff = Summary(samples, sample => Math.Abs(sample.LateM)).Middle > LargeDeviations * rangeStdM;
        bool azimuthIsOff = Summary(samples, sample => Math.Abs(sample.AzimuthErrorRad)).Middle > LargeDeviations * angleStdRad;
        bool angleIsOff = azimuthIsOff || Math.Abs(polar.Middle) > LargeDeviations * angleStdRad;

        bool fitsMirrored = Summary(samples, sample => Math.Abs(sample.MirroredErrorRad)).Middle < FitDeviations * angleStdRad;
        if (!rangeIsOff && azimuthIsOff && fitsMirrored)
        {
            return "its azimuths are mirrored. Look for a conjugated channel (the other phase sign), "
                + "ports in reverse order, or azimuths that count clockwise.";
        }

        if (!rangeIsOff && IsSteady(azimuth, angleStdRad) && azimuth.Scatter < angleStdRad)
            return $"its azimuths are all {Degrees(azimuth.Middle)} off, as with a wrong yaw. If it is upright, subtract that from its yaw.";
        if (!rangeIsOff && IsSteady(polar, angleStdRad) && polar.Scatter < angleStdRad)
            return $"its polar angles are all {Degrees(polar.Middle)} off, as with a wrong pitch. Subtract about that from its pitch.";

        double movedM = blockingIsRare ? samples.Max(sample => (sample.PlaceM - samples[0].PlaceM).Length) : 0;
        bool cannotBeBlocked = late.Middle < 0 || (late.Scatter < rangeStdM && movedM > BlockedMoves * late.Middle);
        if (!angleIsOff && IsSteady(late, rangeStdM) && cannotBeBlocked)
            return Invariant($"its ranges are all {late.Middle:+0.00;-0.00} m off. Check its delay_offset_s and its position_m.");

        bool isEarly = samples.Count(sample => sample.LateM < -LargeDeviations * rangeStdM) > samples.Length / 3;
        Vec3? shift = ShiftOfEnds(samples, angleStdRad) ?? ShiftOfRanges(samples, rangeStdM);
        if (shift is { } shiftM && (isEarly || movedM > BlockedMoves * shiftM.Length))
        {
            return Invariant($"it measures as if it stood [{shiftM.X:0.00}, {shiftM.Y:0.00}, {shiftM.Z:0.00}] m ")
                + "from where the profile has it. Check its position_m.";
        }

        const string TooShort = "its ranges are too short, which no blocked path is. "
            + "Check its position_m and its delay_offset_s, and look for swapped channels.";
        return isEarly ? TooShort : null;
    }

    private static string Degrees(double angleRad) => Invariant($"{double.RadiansToDegrees(angleRad):+0.#;-0.#}°");

    // The median and the median distance from it. They are NaN, and so fail every test, for what was not measured.
    private static (double Middle, double Scatter) Summary(PoseSample[] samples, Func<PoseSample, double> part)
    {
        double[] values = [.. samples.Select(part).Where(double.IsFinite)];
        double middle = values.Length > samples.Length / 2 ? values.Median() : double.NaN;
        return (middle, double.IsNaN(middle) ? middle : values.Select(value => Math.Abs(value - middle)).Median());
    }

    private static bool IsSteady((double Middle, double Scatter) error, double deviation) =>
        Math.Abs(error.Middle) > Math.Max(LargeDeviations * deviation, SteadyRatio * error.Scatter);

    // Range and direction put each path's end beside the UE by the same vector.
    private static Vec3? ShiftOfEnds(PoseSample[] samples, double angleStdRad)
    {
        (double Middle, double Scatter)[] parts =
            [.. Enumerable.Range(0, 3).Select(axis => Summary(samples, sample => sample.ShiftM[axis]))];
        var shiftM = new Vec3(parts[0].Middle, parts[1].Middle, parts[2].Middle);
        double acrossStdM = angleStdRad * Summary(samples, sample => sample.DistanceM).Middle;
        return IsSteady((shiftM.Length, parts.Max(part => part.Scatter)), acrossStdM) ? shiftM : null;
    }

    // Ranges alone: late = −u·shift, by least squares. A prior as wide as the errors holds what the route cannot show.
    private static Vec3? ShiftOfRanges(PoseSample[] samples, double rangeStdM)
    {
        PoseSample[] ranged = [.. samples.Where(sample => double.IsFinite(sample.LateM))];
        Mat3 normal = ranged.Aggregate(Mat3.Identity, (sum, sample) => sum + Mat3.Outer(sample.Radial));
        Vec3 shiftM = normal.Inverse() * ranged.Aggregate(default(Vec3), (sum, sample) => sum - sample.LateM * sample.Radial);
        double beforeM = Summary(samples, sample => Math.Abs(sample.LateM)).Middle;
        double afterM = Summary(samples, sample => Math.Abs(sample.LateM + sample.Radial.Dot(shiftM))).Middle;
        return IsSteady((beforeM, afterM), rangeStdM) && afterM < FitDeviations * rangeStdM ? shiftM : null;
    }
}
