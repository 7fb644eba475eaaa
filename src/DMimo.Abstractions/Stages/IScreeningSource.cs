namespace DMimo;

/// <summary>A source that can tell what is wrong with its file, so that <c>dmimo check</c> does not blame the hardware.</summary>
public interface IScreeningSource
{
    /// <summary>What it has found among the tones so far, each with its cure.</summary>
    IEnumerable<string> ToneProblems { get; }

    /// <summary>The frequencies of an AP's tones that hold no channel.</summary>
    IReadOnlySet<double> JunkTonesHz(AccessPoint ap);

    /// <summary>Whether the file has marked the AP's link as absent in any step so far.</summary>
    bool WasAbsent(AccessPoint ap);
}
