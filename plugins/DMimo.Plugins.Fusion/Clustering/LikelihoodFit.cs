using DMimo.Geometry;

namespace DMimo.Plugins.Fusion;

/// <summary>
/// Where directions alone are poor, finds the one UE of a step at the top of the APs' summed angular likelihoods. An AP whose
/// strongest peak is a reflection still votes with its second.
/// </summary>
internal sealed class LikelihoodFit(Area area)
{
    private const int ScatteredStarts = 64;
    private const int ClimbedStarts = 3;
    private const int MostSteps = 20;
    private const double SameAngleRad = 0.3;

    // A reflection misleads several APs at once, so a peak is less sure of itself than its height says.
    private const double RivalTempering = 0.25;

    private readonly FreeSpace _space = new(area);

    public IEnumerable<ProxyMeasurement> Fuse(IReadOnlyList<ApReport> reports, IReadOnlyList<Track> predicted)
    {
        if (reports.All(report => report.Measurements.Count == 0))
            yield break;
        IEnumerable<Vec3> scattered = Enumerable.Range(0, ScatteredStarts).Select(i => area.At(Spread.InCube(i))).Concat(reports.SelectMany(AlongRays));
        Peak[] peaks = [.. predicted.Select(track => area.Clamp(track.Position.MeanM))
            .Concat(scattered.OrderByDescending(point => Sum(reports, point)).Take(ClimbedStarts)).Select(start => Climb(reports, start))];
        Peak best = peaks.MaxBy(peak => peak.Height);

        // A rival of nearly the same height makes the result uncertain towards it.
        Mat3 covariance = best.Covariance;
        if (peaks.Where(peak => (peak.PositionM - best.PositionM).Length > Math.Sqrt(best.Covariance.Trace)).OrderByDescending(peak => peak.Height).ToArray() is [var rival, ..])
            covariance += 1 / (1 + Math.Exp(RivalTempering * (best.Height - rival.Height))) * Mat3.Outer(rival.PositionM - best.PositionM);
        yield return new(new(best.PositionM, covariance))
        {
            Support = [.. reports.SelectMany(report => report.Measurements
                .Where(measurement => PointsAlong(measurement, (best.PositionM - report.Ap.PositionM).Normalised())).Take(1)
                .Select(measurement => (report.Ap, measurement)))],
        };
    }

    private static bool PointsAlong(Measurement measurement, Vec3 heading) =>
        measurement.Angles.Count > 0 && measurement.Angles.All(angle => angle.Side.Dot(heading) >= 0 && Math.Abs(angle.Cosine - angle.Axis.Dot(heading)) < SameAngleRad);

    private static double Sum(IReadOnlyList<ApReport> reports, Vec3 pointM)
    {
        double sum = 0;
        for (int i = 0; i < reports.Count; i++)
            sum += reports[i].Paths.Likelihood!.LogAt(reports[i].Ap.DirectionTo(pointM));
        return sum;
    }

    // Starts along the strongest ray, since a narrow beam can fall between the scattered ones.
    private IEnumerable<Vec3> AlongRays(ApReport report) => report.Measurements.MaxBy(measurement => measurement.DirectOdds)?.Heading is { } heading
        ? Enumerable.Range(1, 12).Select(i => area.Clamp(report.Ap.PositionM + Math.Pow(i / 12.0, 1.5) * area.FarthestDistanceM(report.Ap.PositionM) * heading))
        : [];

    private Peak Climb(IReadOnlyList<ApReport> reports, Vec3 position)
    {
        double height = Sum(reports, position);
        Mat3 covariance = default;
        for (int steps = 0; steps < MostSteps; steps++)
        {
            (Vec3 gradient, Mat3 information) = Slopes(reports, position);
            covariance = _space.Inverse(information + _space.AreaPrior);
            Vec3 step = covariance * gradient;
            double reached = double.NegativeInfinity;
            for (int halvings = 0; halvings < 6 && (reached = Sum(reports, area.Clamp(position + step))) <= height; halvings++)
                step /= 2;
            double gain = reached - height;
            if (gain > 0)
                (position, height) = (area.Clamp(position + step), reached);
            if (!(gain > 0.01))
                break;
        }

        return new(position, height, covariance);
    }

    // By differences across each AP's line of sight. Only downward curvature counts, so the information is never negative.
    private static (Vec3 Gradient, Mat3 Information) Slopes(IReadOnlyList<ApReport> reports, Vec3 position)
    {
        (Vec3 gradient, Mat3 information) = (default, default);
        foreach (ApReport report in reports)
        {
            AngularLikelihood likelihood = report.Paths.Likelihood!;
            (Vec3 radial, Vec3 theta, Vec3 phi) = report.Ap.DirectionTo(position).Frame();
            double h = 0.5 * Math.PI / likelihood.Divisions, distanceM = Math.Max(0.1, (position - report.Ap.PositionM).Length);
            double At(int i, int j) => likelihood.LogAt(Direction.Of(radial + i * h * theta + j * h * phi));
            (double middle, double down, double up, double left, double right) = (At(0, 0), At(1, 0), At(-1, 0), At(0, 1), At(0, -1));
            double a = 2 * middle - down - up, c = 2 * middle - left - right, b = (2 * middle - At(1, 1) - At(-1, -1) - a - c) / 2;
            (double sine, double cosine) = Math.SinCos(0.5 * Math.Atan2(2 * b, a - c));
            double spread = double.Hypot((a - c) / 2, b);
            Vec3 byTheta = report.Ap.Orientation * theta / (h * distanceM), byPhi = report.Ap.Orientation * phi / (h * distanceM);
            gradient += (down - up) / 2 * byTheta + (left - right) / 2 * byPhi;
            information += Math.Max(0, (a + c) / 2 + spread) * Mat3.Outer(cosine * byTheta + sine * byPhi) + Math.Max(0, (a + c) / 2 - spread) * Mat3.Outer(cosine * byPhi - sine * byTheta);
        }

        return (gradient, information);
    }

    private readonly record struct Peak(Vec3 PositionM, double Height, Mat3 Covariance);
}
