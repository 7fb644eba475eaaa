using System.Diagnostics.Metrics;

namespace DMimo.Host;

/// <summary>Publishes a run's counters on the meter <c>DMimo</c>, and keeps its latencies in a histogram of fixed size.</summary>
internal sealed class RunMetrics
{
    private const double ShortestS = 1e-6;
    private const int BinsPerDecade = 64;

    private static readonly Meter Meter = new("DMimo", SummaryJson.ProductVersion);
    private static readonly Counter<long> Steps = Meter.CreateCounter<long>("dmimo.steps", "{step}", "Steps that were processed.");
    private static readonly Counter<long> Dropped = Meter.CreateCounter<long>("dmimo.steps.dropped", "{step}", "Steps that were lost or skipped.");
    private static readonly Counter<long> Reports = Meter.CreateCounter<long>("dmimo.ap.reports", "{report}", "Reports of active APs.");
    private static readonly Histogram<double> Latency = Meter.CreateHistogram<double>("dmimo.step.latency", "s", "The time from a step's arrival to its tracks.");

    private readonly long[] _latencies = new long[10 * BinsPerDecade];

    public void Record(StepResult result)
    {
        Steps.Add(1);
        Dropped.Add(result.DroppedBefore);
        Reports.Add(result.Reports.Count);
        Latency.Record(result.Latency.TotalSeconds);
        _latencies[(int)Math.Clamp(BinsPerDecade * Math.Log10(Math.Max(result.Latency.TotalSeconds, ShortestS) / ShortestS), 0, _latencies.Length - 1)]++;
    }

    public double LatencyS(double quantile)
    {
        double rest = quantile * _latencies.Sum();
        return ShortestS * Math.Pow(10, (Array.FindIndex(_latencies, count => (rest -= count) <= 0) + 0.5) / BinsPerDecade);
    }
}
