using System.Numerics;

namespace DMimo.Plugins.BleCte;

/// <summary>A receiver that stops early fills its report with one value, which looks like a wave from broadside.</summary>
internal static class StuckSamples
{
    // Noise rarely leaves three samples equal, and hardly ever five.
    private const int LeastCut = 3;
    private const int LeastCertain = 5;

    // A quarter of a turn a microsecond.
    private const int SamplesOfATurn = 4;

    /// <summary>The samples before the repeated ones, and whether those were too many to be chance.</summary>
    public static (Complex[] Sound, bool IsStuck) Cut(Complex[] samples, int referenceSamples, int leastSamples)
    {
        int sound = samples.AsSpan().LastIndexOfAnyExcept(samples[^1]) + 1, repeated = samples.Length - sound;
        bool isStuck = repeated >= LeastCertain;

        // A packet of zeros is corrupt. A simulated tone without noise does give one value from broadside.
        bool isEmpty = sound == 0 && samples[0] == Complex.Zero;
        bool isIdeal = sound > 0 && sound <= referenceSamples
            && samples.AsSpan(SamplesOfATurn..referenceSamples).SequenceEqual(samples.AsSpan(0, referenceSamples - SamplesOfATurn));
        bool isCut = !isEmpty && !isIdeal && (isStuck || (repeated >= LeastCut && sound >= leastSamples));
        return isCut ? (samples[..sound], isStuck) : (samples, false);
    }
}
