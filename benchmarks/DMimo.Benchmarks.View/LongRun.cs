using static System.FormattableString;

namespace DMimo.Benchmarks.View;

/// <summary>Shows that neither the report nor the memory for it grows with the run. Ranges keep the run itself short.</summary>
internal static class LongRun
{
    private const int HeapLimitMb = 32;
    private const double RangeStdM = 0.03;

    private static readonly Vec3[] AnchorsM = [new(0, 0, 1), new(8, 0, 1), new(8, 8, 1), new(0, 8, 1)];

    public static async Task MeasureAsync(string folder, int steps)
    {
        string In(string name) => Path.Combine(folder, name);
        File.WriteAllText(In("profile.yaml"), Invariant($$"""
            version: 1
            area: {min_m: [0, 0, 1], max_m: [8, 8, 1]}
            aps: [{{string.Join(", ", AnchorsM.Select((anchor, ap) => $"{{id: a{ap}, position_m: {anchor}}}"))}}]
            source: {plugin: paths, delay_std_s: {{RangeStdM / Physics.LightSpeedMPerS}}}
            """));
        WriteCircles(In("paths.csv"), In("truth.csv"), steps);
        ToolRun run = await ToolRun.OfAsync(["run", In("paths.csv"), "--profile", In("profile.yaml"), "--truth", In("truth.csv"), "--out", In("out")]);
        await ToolRun.OfAsync(["report", In("out")], heapLimitMb: HeapLimitMb);
        Console.WriteLine($"{steps} steps: report.html has {new FileInfo(In("out/report.html")).Length / 1e6:F2} MB, and the run peaks at {run.PeakMb:F0} MB.");
        Console.WriteLine($"`dmimo report` built it again with its heap limited to {HeapLimitMb} MB.");
    }

    private static void WriteCircles(string pathsFile, string truthFile, int steps)
    {
        var random = new Random(1);
        using StreamWriter paths = File.CreateText(pathsFile), truth = File.CreateText(truthFile);
        paths.WriteLine("time_s,ap,delay_s");
        truth.WriteLine("time_s,ue,x_m,y_m,z_m");
        for (int step = 0; step < steps; step++)
        {
            double timeS = step / 10.0;
            var ueM = new Vec3(4 + 3 * Math.Cos(timeS / 5), 4 + 3 * Math.Sin(timeS / 5), 1);
            truth.WriteLine(Invariant($"{timeS},1,{ueM.X},{ueM.Y},{ueM.Z}"));
            for (int ap = 0; ap < AnchorsM.Length; ap++)
            {
                double noiseM = Math.Sqrt(12) * RangeStdM * (random.NextDouble() - 0.5);
                paths.WriteLine(Invariant($"{timeS},a{ap},{((ueM - AnchorsM[ap]).Length + noiseM) / Physics.LightSpeedMPerS}"));
            }
        }
    }
}
