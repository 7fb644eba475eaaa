namespace DMimo.Reporting;

/// <summary>The distribution of any number of distances, in a histogram of fixed size whose bins are 0.9 % wide.</summary>
internal sealed class Distribution
{
    private const double LeastM = 1e-6;
    private const int BinsPerDecade = 256;

    private readonly long[] _counts = new long[10 * BinsPerDecade];

    public long Count { get; private set; }

    public void Add(double distanceM)
    {
        if (!double.IsFinite(distanceM))
            return;
        _counts[(int)Math.Clamp(BinsPerDecade * Math.Log10(Math.Max(distanceM, LeastM) / LeastM), 0, _counts.Length - 1)]++;
        Count++;
    }

    /// <summary>The corners of the CDF, from 0 to 100 %, in a unit of which <paramref name="perM"/> make a metre.</summary>
    public (double[] Distances, double[] Percent) Cdf(double perM = 1)
    {
        List<double> distances = [0], percent = [0];
        long below = 0;
        for (int bin = 0; bin < _counts.Length; bin++)
        {
            if (_counts[bin] == 0)
                continue;
            below += _counts[bin];
            distances.Add(perM * LeastM * Math.Pow(10, (bin + 0.5) / BinsPerDecade));
            percent.Add(100.0 * below / Count);
        }

        return ([.. distances], [.. percent]);
    }
}
