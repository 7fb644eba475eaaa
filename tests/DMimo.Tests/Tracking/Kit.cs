using System.Text;
using DMimo.Dsp;
using DMimo.Geometry;
using DMimo.Host;
using static System.FormattableString;

namespace DMimo.Tests.Tracking;

/// <summary>One AP's row. A test may change it, or return null to drop it.</summary>
internal sealed record Row(int Ap, double TimeS, double DistanceM)
{
    public double? RangeM { get; init; }

    public double? ThetaRad { get; init; }

    public double? PhiRad { get; init; }
}

/// <summary>A simulated ranging or direction-finding kit, which logs a table that is then tracked as a user would.</summary>
internal sealed record Kit(Area Area, Vec3[] ApsM)
{
    public static Kit Hall { get; } = new(
        new(new(0, 0, 1), new(20, 14, 1)),
        [new(0, 0, 3), new(20, 0, 3), new(20, 14, 3), new(0, 14, 3), new(10, 0, 3), new(10, 14, 3), new(0, 7, 3), new(20, 7, 3)]);

    public double? RangeStdM { get; init; } = 0.05;

    public double? AzimuthStdDeg { get; init; }

    public double? PolarStdDeg { get; init; }

    /// <summary>Each AP's yaw, pitch and roll in degrees. By default it faces the middle of the area.</summary>
    public Vec3[] TurnsDeg { get; init; }

    public double DurationS { get; init; } = 30;

    /// <summary>The part of each round of 0.1 s over which the APs are polled; 0 if they look together.</summary>
    public double PollShare { get; init; }

    public Func<double, Vec3> Route { get; init; }

    public Func<Row, Row> Fault { get; init; } = row => row;

    public int Seed { get; init; } = 1;

    /// <summary>By default a figure of eight through most of the area, at about a walking pace in a hall.</summary>
    public Vec3 UeAt(double timeS) => Route?.Invoke(timeS)
        ?? Area.At(new(0.5 + 0.3 * Math.Sin(0.15 * timeS + 0.7), 0.5 + 0.3 * Math.Sin(0.3 * timeS + 0.3), 0.35));

    /// <param name="changes">Profile keys and their values in turn.</param>
    public async Task<Tracked> TrackAsync(params string[] changes)
    {
        using var folder = new TempFolder();
        ProfileDraft draft = ProfileDraft.Parse(Yaml(), folder["profile.yaml"], Catalogue);
        foreach (string[] change in changes.Chunk(2))
            draft = draft.With(change[0], change[1]);
        var steps = new Collector();
        var options = new RunOptions { Sinks = [steps], Threads = 1 };
        RunSummary summary = await Pipeline.RunAsync(draft.Resolve(), folder.Write("paths.csv", Table()), options, TestContext.Current.CancellationToken);
        return new(this, [.. steps], summary);
    }

    public string Yaml()
    {
        var yaml = new StringBuilder($"area: {{min_m: {Area.MinM}, max_m: {Area.MaxM}}}\naps:\n");
        for (int ap = 0; ap < ApsM.Length; ap++)
        {
            Vec3 turn = TurnOf(ap);
            yaml.Append(Invariant($"  - {{id: a{ap}, position_m: {ApsM[ap]}, orientation_deg: {{yaw: {turn.X}, pitch: {turn.Y}, roll: {turn.Z}}}}}\n"));
        }

        double delayStdS = (RangeStdM ?? 1) / Physics.LightSpeedMPerS;
        yaml.Append(Invariant($"source: {{plugin: paths, delay_std_s: {delayStdS}, phi_std_deg: {AzimuthStdDeg ?? 1}, theta_std_deg: {PolarStdDeg ?? 1}}}\n"));
        return yaml.Append(RangeStdM is null ? "synchronisation: none\n" : "").ToString();
    }

    public string Table()
    {
        var random = new Random(Seed);
        var table = new StringBuilder("time_s,ap,delay_s,theta_deg,phi_deg\n");
        for (int round = 0; round < 10 * DurationS; round++)
        {
            for (int ap = 0; ap < ApsM.Length; ap++)
            {
                if (Fault(Measure(ap, 0.1 * (round + PollShare * ap / ApsM.Length), random)) is not { } row)
                    continue;
                double? thetaDeg = row.ThetaRad is { } thetaRad ? Math.Clamp(double.RadiansToDegrees(thetaRad), 0, 180) : null;
                table.Append(Invariant($"{row.TimeS:F6},a{ap},{row.RangeM / Physics.LightSpeedMPerS},{thetaDeg},{row.PhiRad * 180 / Math.PI}\n"));
            }
        }

        return table.ToString();
    }

    private static PluginCatalogue Catalogue { get; } = PluginCatalogue.Load();

    private Vec3 TurnOf(int ap) => TurnsDeg?[ap] ?? new(double.RadiansToDegrees(Direction.Of(Area.CentreM - ApsM[ap]).PhiRad), 0, 0);

    private Row Measure(int ap, double timeS, Random random)
    {
        Vec3 turn = Math.PI / 180 * TurnOf(ap);
        Vec3 lineM = UeAt(timeS) - ApsM[ap];
        var direction = Direction.Of(Rotation.FromAngles(turn.X, turn.Y, turn.Z).Transposed() * lineM);
        return new(ap, timeS, lineM.Length)
        {
            RangeM = lineM.Length + RangeStdM * random.NextGaussian(),
            ThetaRad = direction.ThetaRad + PolarStdDeg * Math.PI / 180 * random.NextGaussian(),
            PhiRad = direction.PhiRad + AzimuthStdDeg * Math.PI / 180 * random.NextGaussian(),
        };
    }

    private sealed class Collector : List<StepResult>, ISink
    {
        public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
        {
            Add(result);
            return default;
        }

        public ValueTask CompleteAsync() => default;
    }
}

/// <summary>A kit's run, against its truth.</summary>
internal sealed record Tracked(Kit Kit, StepResult[] Steps, RunSummary Summary)
{
    public double Covered => Steps.Count(step => step.Tracks.Count == 1) / (double)Steps.Length;

    public double MeanErrorM => Misses.Average(miss => miss.ErrorM.Length);

    /// <summary>Each error squared over its stated covariance.</summary>
    public double[] NormalisedSquares => [.. Misses.Select(miss => new FreeSpace(Kit.Area).Inverse(miss.CovarianceM2).Quadratic(miss.ErrorM))];

    /// <summary>The share of errors below the 95th percentile of χ².</summary>
    public double Inside => NormalisedSquares.Average(square => square < (Kit.Area.Dimensions == 2 ? 5.991 : 7.815) ? 1.0 : 0);

    public string Warnings => string.Join('\n', Summary.Warnings);

    private IEnumerable<(Vec3 ErrorM, Mat3 CovarianceM2)> Misses =>
        from step in Steps
        from track in step.Tracks
        select (track.Position.MeanM - Kit.UeAt(step.TimeS), track.Position.CovarianceM2);

    public Tracked After(double timeS) => this with { Steps = [.. Steps.Where(step => step.TimeS >= timeS)] };

    public double Estimate(string name, string ap = null) => Summary.Estimates.Single(estimate => estimate.Name == name && estimate.Ap == ap).Value;
}
