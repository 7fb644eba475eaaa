namespace DMimo.Plugins.ArrayFiles;

/// <summary>One step of a recording, with each array's index in it, or −1 for an array that has no snapshot then.</summary>
internal sealed record Moment(double TimeS, long[] Indices);

internal static class TimeStamps
{
    private const double LongestUsualStepS = 10;

    public static double[] InSeconds(double[] stamps, TimeUnit? unit, string place, WarningHandler warn)
    {
        int wrong = Enumerable.Range(0, stamps.Length).FirstOrDefault(i => !double.IsFinite(stamps[i]) || (i > 0 && stamps[i] <= stamps[i - 1]), -1);
        if (wrong >= 0)
            throw new InputException(place, FormattableString.Invariant($"the time at index {wrong} is {stamps[wrong]}, which is not later than the one before"), "Give rising times in double precision, or use snapshot_rate_hz instead.");
        (double times, double over) = unit switch { TimeUnit.Ms => (1, 1e3), TimeUnit.Us => (1, 1e6), TimeUnit.Ns => (1, 1e9), TimeUnit.Days => (86400, 1), _ => (1, 1.0) };
        double[] timesS = [.. stamps.Select(stamp => stamp * times / over)];
        double stepS = UsualStepS(timesS);
        if (unit is null && double.IsFinite(stepS) && (stepS >= LongestUsualStepS || (stamps[0] is > 7e5 and < 8e5 && stepS < 1e-4)))
        {
            warn(
                "unit-doubtful",
                FormattableString.Invariant($"{place}: snapshots are {stepS:G3} s apart, so the times look like {(stepS < 1 ? "MATLAB's days" : "ms, µs or ns")}. Set source.time_unit."));
        }

        return timesS;
    }

    /// <summary>Steps at an even rate, for as long as any array has snapshots.</summary>
    public static IEnumerable<Moment> Even(IReadOnlyList<long> lengths, double rateHz)
    {
        for (long index = 0, end = lengths.Max(); index < end; index++)
            yield return new(index / rateHz, [.. lengths.Select(length => index < length ? index : -1)]);
    }

    /// <summary>Steps from each array's own times, counted from the earliest. Snapshots less than half a usual step apart are one step.</summary>
    public static IEnumerable<Moment> Merge(IReadOnlyList<double[]> timesS)
    {
        double startS = timesS.Min(times => times[0]), reachS = timesS.Min(UsualStepS) / 2;

        // Times since 1970 have few digits left for the fraction, and their last ones are noise.
        int digits = (int)Math.Clamp(-Math.Log10(4 * (Math.BitIncrement(startS) - startS)), 3, 9);
        long[] next = new long[timesS.Count];
        double NextS(int array) => next[array] < timesS[array].Length ? timesS[array][next[array]] : double.PositiveInfinity;
        IEnumerable<int> arrays = Enumerable.Range(0, timesS.Count);
        while (arrays.Min(NextS) is < double.PositiveInfinity and double timeS)
            yield return new(Math.Round(timeS - startS, digits), [.. arrays.Select(array => NextS(array) - timeS < reachS ? next[array]++ : -1)]);
    }

    private static double UsualStepS(double[] timesS)
    {
        double[] stepsS = [.. timesS.Zip(timesS.Skip(1), (before, after) => after - before).Where(step => step > 0).Order()];
        return stepsS.Length > 0 ? stepsS[stepsS.Length / 2] : double.PositiveInfinity;
    }
}
