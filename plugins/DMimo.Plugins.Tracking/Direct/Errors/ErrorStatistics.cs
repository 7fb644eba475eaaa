namespace DMimo.Plugins.Tracking;

/// <summary>
/// Learns the shares of the error classes by online expectation-maximisation, for each octave of distance.
/// An octave with few samples leans on the shares over all distances.
/// </summary>
internal sealed class ErrorStatistics(ErrorShares prior)
{
    private const int Octaves = 12;

    // What a broader estimate counts for, in samples: enough to outlast a track's first, unsettled rounds.
    private const double PriorSamples = 30;

    // Older samples fade, so that a change of surroundings is followed.
    private const double MemorySamples = 1000;

    // No class ever dies out, since the first blocked path may come late in a recording.
    private const double PriorShareKept = 0.02;

    private (ErrorShares Mean, double Samples)[] _octaves = new (ErrorShares, double)[Octaves];
    private (ErrorShares Mean, double Samples) _all = (prior, PriorSamples);

    /// <summary>The shares over all distances.</summary>
    public ErrorShares Overall => _all.Mean;

    public ErrorShares At(double distanceM)
    {
        (ErrorShares mean, double samples) = _octaves[OctaveOf(distanceM)];
        return _all.Mean.Towards(mean, samples / (samples + PriorSamples)).Towards(prior, PriorShareKept);
    }

    /// <summary>Takes the chances of one error's classes, which counts as <paramref name="weight"/> samples.</summary>
    public void Learn(double distanceM, in ErrorShares chances, double weight)
    {
        if (!(weight > 0))
            return;
        Learn(ref _all, chances, weight);
        Learn(ref _octaves[OctaveOf(distanceM)], chances, weight);
    }

    public ErrorStatistics Copy() => new(prior) { _all = _all, _octaves = [.. _octaves] };

    private static void Learn(ref (ErrorShares Mean, double Samples) bin, in ErrorShares chances, double weight)
    {
        bin.Samples = Math.Min(bin.Samples + weight, MemorySamples);
        bin.Mean = bin.Mean.Towards(chances, weight / bin.Samples);
    }

    private static int OctaveOf(double distanceM) => Math.Clamp(Math.ILogB(distanceM), 0, Octaves - 1);
}
