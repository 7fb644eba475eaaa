namespace DMimo.Plugins.Tracking;

/// <summary>How long a step usually is, so that an interval in which steps were dropped can be counted in steps.</summary>
internal sealed class StepPace
{
    // The median of this many intervals is the usual one, unless most steps are dropped.
    private const int Memory = 15;

    private readonly Queue<double> _intervalsS = [];
    private double? _latestS;
    private double? _usualS;

    public void Note(double timeS)
    {
        if (timeS - _latestS is > 0 and double intervalS)
        {
            _intervalsS.Enqueue(intervalS);
            if (_intervalsS.Count > Memory)
                _intervalsS.Dequeue();
            _usualS = _intervalsS.Order().ElementAt((_intervalsS.Count - 1) / 2);
        }

        _latestS = timeS;
    }

    /// <summary>The steps in an interval; one until the pace is known.</summary>
    public double StepsIn(double intervalS) => intervalS / _usualS ?? 1;
}
