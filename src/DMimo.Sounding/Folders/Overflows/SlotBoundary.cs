using System.Numerics;

namespace DMimo.Sounding;

/// <summary>
/// Where slots begin in a run of samples. A slot is one period of a signal that leaves some bins empty. A window that
/// straddles two slots has a step in it, which leaks into those bins, wherever the UE is and whatever its clock does.
/// </summary>
/// <param name="OffsetSamples">The first sample of a slot, less than a slot from the start.</param>
/// <param name="IsProved">Whether every other sample fits clearly worse.</param>
internal readonly record struct SlotBoundary(int OffsetSamples, bool IsProved)
{
    // Noise lifts a neighbour this many standard errors above the true start less than once in 30,000 times.
    private const double LeastStandardErrors = 4;

    // A standard error from fewer windows is itself too uncertain.
    private const int LeastWindows = 24;

    // More bins cost time, and add little.
    private const int MostBins = 256;

    /// <summary>The start that fits best, or null if the signal has no empty bins or the samples are too few.</summary>
    /// <param name="channels">I and Q of channels that share their slots.</param>
    /// <param name="format">The signal.</param>
    public static SlotBoundary? Find(IEnumerable<short[]> channels, SounderFormat format)
    {
        int length = format.SlotSamples;
        float[][] leakages = [.. channels.Select(values => LeakageOf(values, format))];

        // Windows that overlap share their noise, so each start is compared with those within half a slot of it.
        int from = (LeastOf(SlotsOf(leakages, 0, length), length) + length / 2) % length;
        float[][] windows = SlotsOf(leakages, from, length);
        if (windows.Length == 0)
            return null;
        int best = LeastOf(windows, length);
        bool isProved = windows.Length >= LeastWindows
            && Enumerable.Range(0, length).All(rival => rival == best || IsClearlyWorse(windows, rival, best));
        return new((from + best) % length, isProved);
    }

    private static float[][] SlotsOf(float[][] leakages, int from, int length) =>
    [
        .. leakages.SelectMany(leakage => Enumerable.Range(0, Math.Max(0, leakage.Length - from) / length)
            .Select(slot => leakage.AsSpan(from + slot * length, length).ToArray())),
    ];

    private static int LeastOf(float[][] windows, int length)
    {
        double[] sums = new double[length];
        foreach (float[] window in windows)
        {
            for (int start = 0; start < length; start++)
                sums[start] += window[start];
        }

        return Array.IndexOf(sums, sums.Min());
    }

    private static bool IsClearlyWorse(float[][] windows, int rival, int best)
    {
        double sum = 0, squares = 0;
        foreach (float[] window in windows)
        {
            double excess = window[rival] - window[best];
            sum += excess;
            squares += excess * excess;
        }

        double variance = Math.Max(0, squares - sum * sum / windows.Length) / (windows.Length - 1);
        return sum > LeastStandardErrors * Math.Sqrt(variance * windows.Length);
    }

    // The power in the empty bins of the window from each sample on, by a sliding DFT.
    private static float[] LeakageOf(short[] values, SounderFormat format)
    {
        int length = format.SlotSamples, tones = format.Layout.ToneCount;
        int bins = Math.Min(MostBins, length - tones), slots = values.Length / 2 / length;
        if (bins == 0 || slots < 2)
            return [];
        Vector<double>[] cos = Turns(Math.Cos), sin = Turns(Math.Sin);
        Vector<double>[] real = new Vector<double>[cos.Length], imaginary = new Vector<double>[cos.Length];
        float[] leakage = new float[(slots - 1) * length];
        double total = 0;
        for (int entering = 0; entering < slots * length - 1; entering++)
        {
            int leaving = entering - length;
            var stepI = new Vector<double>(values[2 * entering] - (leaving < 0 ? 0 : values[2 * leaving]));
            var stepQ = new Vector<double>(values[2 * entering + 1] - (leaving < 0 ? 0 : values[2 * leaving + 1]));
            Vector<double> power = Vector<double>.Zero;
            for (int k = 0; k < cos.Length; k++)
            {
                Vector<double> i = real[k] + stepI, q = imaginary[k] + stepQ;
                Vector<double> turnedI = i * cos[k] - q * sin[k], turnedQ = i * sin[k] + q * cos[k];
                real[k] = turnedI;
                imaginary[k] = turnedQ;
                power += turnedI * turnedI + turnedQ * turnedQ;
            }

            if (leaving >= -1)
                total += leakage[leaving + 1] = (float)Vector.Sum(power);
        }

        // Against its own mean, a channel of mere noise hardly varies, and so hardly counts.
        return total > 0 ? Array.ConvertAll(leakage, power => (float)(power * leakage.Length / total)) : [];

        // Lanes beyond the last bin are multiplied by zero.
        Vector<double>[] Turns(Func<double, double> part) =>
        [
            .. Enumerable.Range(0, bins + Vector<double>.Count - 1)
                .Select(k => k < bins ? part(Math.Tau * (tones - tones / 2 + k) / length) : 0)
                .Chunk(Vector<double>.Count)
                .Where(lanes => lanes.Length == Vector<double>.Count)
                .Select(lanes => new Vector<double>(lanes)),
        ];
    }
}
