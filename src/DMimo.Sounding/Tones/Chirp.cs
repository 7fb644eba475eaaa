using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Sounding;

/// <summary>
/// The quadratic phase of a Zadoff–Chu or Newman waveform, which stays on the tones if it is left to the calibration.
/// It makes the band's edges continue otherwise than its middle, so they would pass for junk.
/// </summary>
internal static class Chirp
{
    // Removing a chirp that sweeps the delays once gains a factor of π/2. A channel alone gains next to nothing.
    private const double LeastGain = 1.05;

    // Turns that are a quarter of the core apart tell chirps that sweep the delays up to four times. Faster ones act as noise.
    private const int LagsInCore = 4;

    /// <summary>The snapshots without their chirp, or as they are if they have none.</summary>
    /// <param name="snapshots">For each snapshot and port, the values over the tones, scaled to a usual power of 1.</param>
    /// <param name="core">The tones to learn from.</param>
    public static Complex[][][] Remove(Complex[][][] snapshots, Range core)
    {
        Complex[][] turns = [.. snapshots.SelectMany(ports => ports).Select(values => Turns(values[core]))];
        if (turns.Length == 0)
            return snapshots;
        int lag = turns[0].Length / LagsInCore;
        Complex drift = 0;
        foreach (Complex[] response in turns)
        {
            for (int tone = lag; tone < response.Length; tone++)
                drift += response[tone] * response[tone - lag].Conjugate();
        }

        double rateRad = drift.Phase / lag;
        if (Steadiness(turns, rateRad) <= LeastGain * Steadiness(turns, 0))
            return snapshots;
        Complex Flat(Complex value, int tone) => value * ComplexMath.Phasor(-rateRad * tone * tone / 2);
        return Array.ConvertAll(snapshots, ports => Array.ConvertAll(ports, values => values.Select(Flat).ToArray()));
    }

    // From each tone to the next. None counts for more than a usual one, or a single huge tone would decide.
    private static Complex[] Turns(Complex[] values) =>
        [.. values.Zip(values.Skip(1), (low, high) => high * low.Conjugate()).Select(turn => turn / Math.Max(1, turn.Magnitude))];

    private static double Steadiness(Complex[][] turns, double rateRad)
    {
        Complex[] chirp = [.. turns[0].Select((_, tone) => ComplexMath.Phasor(rateRad * tone))];
        return turns.Sum(response => response.Zip(chirp, (turn, own) => turn * own.Conjugate()).Aggregate(Complex.Add).Magnitude);
    }
}
