namespace DMimo.Studies;

/// <summary>How the bound is spread over some points. One undetermined point makes the mean infinite.</summary>
internal sealed record PebStatistics(double MeanM, double MedianM, double P95M, double MaxM, double UndeterminedShare)
{
    public static PebStatistics Of(IEnumerable<double> pebsM)
    {
        double[] sorted = [.. pebsM.Order()];
        return new(sorted.Average(), sorted[sorted.Length / 2], sorted[(int)(0.95 * (sorted.Length - 1))], sorted[^1], (double)sorted.Count(double.IsInfinity) / sorted.Length);
    }
}
