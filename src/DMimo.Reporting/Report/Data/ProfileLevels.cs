using DMimo.Dsp;

namespace DMimo.Reporting;

/// <summary>A power-delay profile in decibels for people to look at. Where it has too many taps, the highest of each few stands for them.</summary>
internal sealed record ProfileLevels(double FirstNs, double TapNs, double[] LevelsDb)
{
    public static ProfileLevels Of(DelayProfile profile, int mostTaps)
    {
        ReadOnlySpan<float> powers = profile.Powers.Span;
        int group = Math.Max(1, (powers.Length + mostTaps - 1) / mostTaps);
        double[] levels = new double[(powers.Length + group - 1) / group];
        for (int tap = 0; tap < powers.Length; tap++)
            levels[tap / group] = double.MaxNumber(levels[tap / group], powers[tap]);
        for (int i = 0; i < levels.Length; i++)
            levels[i] = Decibels.FromPower(Math.Max(levels[i], float.Epsilon));
        return new(1e9 * (profile.FirstDelayS + (group - 1) * profile.TapS / 2), 1e9 * group * profile.TapS, levels);
    }
}
