namespace DMimo.Plugins.BleCte;

/// <summary>Gives times to reports without dates, from their 16-bit packet counter. One clock serves all logs of a recording.</summary>
internal sealed class SequenceClock(double intervalS)
{
    /// <summary>The default advertising interval of Silicon Labs' tags.</summary>
    public const double AssumedIntervalS = 0.02;

    /// <summary>The pause that is assumed where a counter restarts. It keeps the logs' packets from before and after it apart.</summary>
    public const double RestartPauseS = 10;

    // A report may be logged a few packets late. In a shuffled or reversed log, half or more of the steps go back.
    private const int LatePackets = 8;
    private const double MostFallingShare = 0.1;

    // Three centuries either way, which a date can still hold.
    private const double MostS = 1e10;

    private ushort? _first;

    /// <summary>The date of each report by its place in the log, and the line on which the counter first restarts.</summary>
    public (Dictionary<int, DateTimeOffset> Dates, int? RestartLine) DatesOf(
        IReadOnlyList<(int Place, int Line, ushort Sequence)> reports)
    {
        int Lead(int report, int over) => (short)(reports[report].Sequence - reports[over].Sequence);
        int falls = Enumerable.Range(0, reports.Count).Count(i => i > 0 && Lead(i, i - 1) < 0);
        bool isRising = falls <= Math.Max(1, MostFallingShare * reports.Count);
        var dates = new Dictionary<int, DateTimeOffset>();
        (double timeS, int? restartLine) = (0, null);
        for (int i = 0; i < reports.Count; i++)
        {
            // One stray report comes back to where the counter was, or has just left it. After a restart the next stays low.
            bool restarts = isRising && i >= 2 && i + 1 < reports.Count
                && Lead(i, i - 1) < -LatePackets && Lead(i + 1, i - 1) < 0 && Lead(i, i - 2) < 0;
            restartLine ??= restarts ? reports[i].Line : null;
            _first ??= reports[i].Sequence;
            timeS += restarts ? RestartPauseS : intervalS * (i == 0 ? (short)(reports[i].Sequence - _first.Value) : Lead(i, i - 1));
            long ticks = (long)Math.Round(Math.Clamp(timeS, -MostS, MostS) * TimeSpan.TicksPerSecond);
            dates[reports[i].Place] = DateTimeOffset.UnixEpoch.AddTicks(ticks);
        }

        return (dates, restartLine);
    }
}
