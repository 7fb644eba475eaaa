namespace DMimo.Plugins.Sage;

/// <summary>What a layout's tones can resolve in delay.</summary>
/// <param name="CentreHz">The middle of the tones, to which phases refer.</param>
/// <param name="SpacingHz">The usual distance between tones; 0 for a single tone.</param>
/// <param name="TapS">One over the bandwidth; 0 for a single tone.</param>
internal readonly record struct ToneGrid(double CentreHz, double SpacingHz, double TapS)
{
    public bool HasDelay => TapS > 0;

    public static ToneGrid Of(SnapshotLayout layout)
    {
        IReadOnlyList<double> tones = layout.FrequenciesHz;
        if (tones.Count == 1)
            return new(tones[0], 0, 0);
        double spacingHz = tones.Zip(tones.Skip(1), (low, high) => high - low).Order().ElementAt((tones.Count - 2) / 2);
        return new((tones[0] + tones[^1]) / 2, spacingHz, 1 / (tones[^1] - tones[0] + spacingHz));
    }
}
