using System.Numerics;
using static System.FormattableString;

namespace DMimo.Benchmarks.Distributed;

/// <summary>
/// A hall with APs that look down from a square grid, and UEs that walk in circles. An AP finds the line of sight of nine in ten
/// UEs within its reach, the floor's echo of half of those, and two paths of clutter.
/// </summary>
internal sealed class Hall
{
    public const double RateHz = 20;

    private const double SpacingM = 6;
    private const double DelayStdS = 0.2e-9;
    private const double AngleStdRad = 0.02;

    public required int Aps { get; init; }

    public required int Ues { get; init; }

    public required double ReachM { get; init; }

    public required int Steps { get; init; }

    /// <summary>The APs whose paths this source makes.</summary>
    public int FirstAp { get; init; }

    public int ApCount { get; init; }

    private int Columns => (int)Math.Ceiling(Math.Sqrt(Aps));

    private Vec3 SizeM => new(SpacingM * Columns, SpacingM * Math.Ceiling((double)Aps / Columns), 2.5);

    public string SiteYaml() => Invariant($"area: {{min_m: [0, 0, 0], max_m: [{SizeM.X}, {SizeM.Y}, {SizeM.Z}]}}\naps:\n") + string.Concat(Enumerable.Range(0, Aps).Select(ap =>
        Invariant($"  - {{id: a{ap}, position_m: [{SpacingM * (ap % Columns + 0.5)}, {SpacingM * (ap / Columns + 0.5)}, 4], orientation_deg: {{pitch: 90}}}}\n")));

    public IEnumerable<string> TruthCsv() => (from step in Enumerable.Range(0, Steps)
                                              from ue in Enumerable.Range(0, Ues)
                                              let at = UeAt(ue, step / RateHz)
                                              select Invariant($"{step / RateHz},u{ue},{at.X},{at.Y},{at.Z}")).Prepend("time_s,ue,x_m,y_m,z_m");

    public PathSet PathsOf(Envelope envelope)
    {
        var random = new Random((int)envelope.Sequence * Aps + envelope.Ap.Index);
        var paths = new List<PathEstimate>();
        for (int ue = 0; ue < Ues; ue++)
        {
            Vec3 at = UeAt(ue, envelope.TimeS);
            if ((at - envelope.Ap.PositionM).Length > ReachM || random.NextDouble() > 0.9)
                continue;
            paths.Add(PathFrom(at, 0, envelope.Ap, random));
            if (random.NextDouble() < 0.5)
                paths.Add(PathFrom(at with { Z = -at.Z }, 8, envelope.Ap, random));
        }

        for (int clutter = 0; clutter < 2; clutter++)
            paths.Add(PathFrom(envelope.Ap.PositionM + new Vec3(20 * random.NextDouble() - 10, 20 * random.NextDouble() - 10, -1 - 6 * random.NextDouble()), 12, envelope.Ap, random));
        return new(envelope, [.. paths.OrderBy(path => path.DelayS)]);
    }

    private static PathEstimate PathFrom(Vec3 pointM, double lossDb, AccessPoint ap, Random random)
    {
        double Noise() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        (double distanceM, Direction direction) = ((pointM - ap.PositionM).Length, ap.DirectionTo(pointM));
        double powerDb = -20 * Math.Log10(distanceM) - lossDb + Noise();
        return new()
        {
            DelayS = distanceM / Physics.LightSpeedMPerS + DelayStdS * Noise(),
            ThetaRad = direction.ThetaRad + AngleStdRad * Noise(),
            PhiRad = direction.PhiRad + AngleStdRad * Noise(),
            Covariance = Mat3.Diagonal(new(DelayStdS * DelayStdS, AngleStdRad * AngleStdRad, AngleStdRad * AngleStdRad)),
            PowerDb = powerDb,
            SnrDb = powerDb + 60,
            Weights = (Complex.FromPolarCoordinates(Math.Pow(10, powerDb / 20), Noise()), 0),
        };
    }

    // The circles' centres are spread evenly by the plastic number's sequence.
    private Vec3 UeAt(int ue, double timeS)
    {
        const double RadiusM = 2;
        (double sine, double cosine) = Math.SinCos(ue + timeS / RadiusM);
        double Along(double step, double lengthM) => RadiusM + 0.5 + (0.5 + step * ue) % 1 * (lengthM - 2 * RadiusM - 1);
        return new(Along(0.7548776662, SizeM.X) + RadiusM * cosine, Along(0.5698402910, SizeM.Y) + RadiusM * sine, 1.2);
    }
}

[Plugin("hall", "The paths of the benchmark's hall.")]
internal sealed class HallPlugin : Plugin<ISource, Hall>
{
    public override ISource Create(Hall settings, StageContext context) => new Source(settings, [.. context.Site.Aps.Skip(settings.FirstAp).Take(settings.ApCount)]);

    private sealed class Source(Hall hall, AccessPoint[] aps) : ISource
    {
        public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) => Enumerable.Range(0, hall.Steps)
            .Select(step => new SourceStep(step, step / Hall.RateHz, [.. aps.Select(ap => hall.PathsOf(new(ap, step, step / Hall.RateHz)))])).ToAsyncEnumerable();
    }
}
