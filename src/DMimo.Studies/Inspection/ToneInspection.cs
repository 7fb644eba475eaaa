using System.Numerics;
using DMimo.Formats;
using DMimo.Formats.Arrays;
using DMimo.Sounding;

namespace DMimo.Studies.Inspection;

/// <summary>Looks for tones that hold no channel, along each axis of an array that may be its tones.</summary>
internal sealed class ToneInspection
{
    private const int MostRead = 1 << 22;

    // Along time, ports or delay, a value rarely follows this well from its neighbours and has gaps where guards would be.
    private const double MostUsualError = 0.2;

    private readonly ArrayBlock _real;
    private readonly ArrayBlock? _imaginary;
    private readonly (string Name, int Length, int Stride)[] _axes;

    private ToneInspection(NumericArray channel, NumericArray? imaginary, string[] names, int cutAxis)
    {
        (_real, _imaginary) = (channel.Read(cutAxis), imaginary?.Read(cutAxis));
        _axes = [.. channel.Shape.Index().Where(axis => axis.Item != 1)
            .Select((axis, i) => (names[i], axis.Index == cutAxis ? 1 : (int)axis.Item, _real.Strides[axis.Index]))];
    }

    /// <param name="channel">The array.</param>
    /// <param name="imaginary">Its imaginary parts, if they are another array.</param>
    /// <param name="names">The names of its axes that are longer than 1.</param>
    /// <param name="frequencies">The tones' frequencies in any unit, if the file gives them.</param>
    /// <param name="findings">Takes what is found.</param>
    public static void Add(NumericArray channel, NumericArray? imaginary, string[] names, double[]? frequencies, Findings findings)
    {
        int slowest = channel.IsColumnMajor ? channel.Shape.Count - 1 : 0;
        bool hasPhases = channel.IsComplex || imaginary is not null || names.Contains(AxisMap.RealImaginary);
        bool isCut = channel.Count > MostRead;
        if (!hasPhases || names.Contains("delay") || channel.Count / channel.Shape[slowest] > MostRead
            || (isCut && channel.Shape[slowest] == 2))
        {
            return;
        }

        try
        {
            new ToneInspection(channel, imaginary, names, isCut ? slowest : -1).Add(frequencies, findings);
        }
        catch (InputException error)
        {
            findings.Facts.Add($"Its values cannot be read. {error.Message}");
        }
    }

    private void Add(double[]? frequencies, Findings findings)
    {
        bool isNamed = _axes.Any(axis => axis.Name == "tone");
        foreach ((int axis, (string name, int length, _)) in _axes.Index())
        {
            if (name != (isNamed ? "tone" : Findings.Unknown) || length < JunkTones.LeastTones || length > FileLimits.Tones)
                continue;
            int[] rising = [.. Enumerable.Range(0, length)];
            double[] places = isNamed ? [.. frequencies!.Order()] : [.. rising.Select(tone => (double)tone)];

            // Without frequencies, the carrier is in the middle or, as an FFT leaves it, first.
            int[][] orders = isNamed ? [[.. rising.OrderBy(tone => frequencies![tone])]]
                : [rising, [.. rising.Select(tone => (tone + (length + 1) / 2) % length)]];
            int[] junk = orders.Select(order => (Order: order, Junk: new JunkTones(Responses(axis, order), places)))
                .Where(trial => isNamed || LooksLikeTones(trial.Junk, length))
                .OrderBy(trial => trial.Junk.UsualError)
                .Select(trial => trial.Junk.Found.Select(tone => trial.Order[tone]).ToArray())
                .FirstOrDefault([]);
            if (junk.Length > 0)
            {
                findings.Doubts.Add($"Which tones to leave out. Along axis {axis + 1}, {junk.Length} of {length} do not continue "
                    + $"the channel beside them. If these are guards or the carrier's own, add {JunkTones.Setting(junk)}.");
            }
        }
    }

    private static bool LooksLikeTones(JunkTones junk, int length) =>
        junk.UsualError < MostUsualError
            && (junk.Found.Contains(length / 2) || (junk.Found is [0, .., var last] && last == length - 1));

    // Spread over all other axes. Each counts as a snapshot of its own, since which axis is time may not be known.
    private IEnumerable<Complex[][]> Responses(int toneAxis, int[] order)
    {
        (string Name, int Length, int Stride)[] others =
            [.. _axes.Where((axis, i) => i != toneAxis && axis.Name != AxisMap.RealImaginary)];
        int[] offsets = [.. order.Select(tone => tone * _axes[toneAxis].Stride)];
        int pairStride = _axes.FirstOrDefault(axis => axis.Name == AxisMap.RealImaginary).Stride;
        int total = others.Aggregate(1, (product, axis) => product * axis.Length);
        int count = Math.Min(total, JunkTones.ResponsesFor(order.Length));
        for (int pick = 0; pick < count; pick++)
        {
            (int rest, int origin) = ((int)((long)pick * total / count), 0);
            foreach ((_, int length, int stride) in others)
                (rest, origin) = (rest / length, origin + rest % length * stride);
            double[] real = new double[order.Length], imaginary = new double[order.Length];
            _real.Real.Gather<double>(origin, offsets, real);
            (_real.Imaginary ?? (_imaginary ?? _real).Real).Gather<double>(origin + pairStride, offsets, imaginary);
            yield return [[.. real.Zip(imaginary, (re, im) => new Complex(re, im))]];
        }
    }
}
