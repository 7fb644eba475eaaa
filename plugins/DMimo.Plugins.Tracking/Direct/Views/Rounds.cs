namespace DMimo.Plugins.Tracking;

/// <summary>
/// Counts time in rounds, so that APs that look together and APs that are polled in turn are treated alike.
/// A new round starts when an AP looks again, or after a pause that takes up most of a round.
/// </summary>
internal sealed class Rounds(int aps)
{
    // A kit that polls its APs in a changing order leaves one out of a round now and then.
    private const int RoundsKept = 2;

    // Two APs that take even turns pause for half of a round.
    private const double PauseShare = 0.6;

    private readonly (View View, long Round)?[] _latest = new (View, long)?[aps];
    private double? _startS;
    private double? _latestS;
    private double? _durationS;

    /// <summary>The number of the present round, from 0.</summary>
    public long Number { get; private set; }

    /// <summary>Takes a step's views, and says whether they start a new round.</summary>
    public bool Add(View[] views)
    {
        bool isNew = views.Any(view => _latest[view.Ap.Index]?.Round == Number)
            || (views.Length > 0 && views[0].TimeS - _latestS > PauseShare * _durationS);
        if (isNew)
        {
            Number++;
            _durationS = views[0].TimeS - _startS;
        }

        if (views.Length > 0)
        {
            _startS = isNew ? views[0].TimeS : _startS ?? views[0].TimeS;
            _latestS = views[0].TimeS;
        }

        foreach (View view in views)
        {
            view.Continues = views.Length == 1 && !isNew;
            _latest[view.Ap.Index] = (view, Number);
        }

        return isNew;
    }

    /// <summary>Every AP's latest view.</summary>
    public View[] Latest() => [.. _latest.Where(entry => Number - entry?.Round < RoundsKept).Select(entry => entry!.Value.View)];
}
