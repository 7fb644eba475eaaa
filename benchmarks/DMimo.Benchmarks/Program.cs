using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using DMimo.Benchmarks;

switch (args)
{
    case ["tables", _, ..]:
        DataSet[] sets = [.. args[1..].Select(DataSet.In)];
        Tables.Accuracy(sets);
        Tables.Speed(sets);
        return 0;
    case ["real-time"]:
        Scaling.RealTime();
        return 0;
    case ["scaling"]:
        Scaling.Growth();
        return 0;
    case ["parts"]:
        Parts.Print();
        return 0;
    case ["kernels"]:
        BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)).WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results")));
        return 0;
    default:
        Console.Error.WriteLine("""
            tables FOLDER...  accuracy and speed on data folders, each with profile.yaml and recordings with their truth.csv
            real-time         latency of a simulated lab at 200 snapshots a second
            scaling           cost at ten times the steps, APs or UEs, and with 128 ports
            parts             the tracker, the map of the bound, and AP selection
            kernels           the vector kernels, beside the libraries and the core's peak
            """);
        return 2;
}
