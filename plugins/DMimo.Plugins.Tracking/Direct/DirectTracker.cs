namespace DMimo.Plugins.Tracking;

/// <summary>
/// Lets every range and angle update the tracks directly, at its own time, and estimates what lasts along with them.
/// docs/method.md states the model.
/// </summary>
internal sealed class DirectTracker : ITracker
{
    private readonly Scene _scene;
    private readonly Rounds _rounds;
    private readonly Roster _roster;
    private readonly UeFinder _finder;
    private readonly Challenger _challenger;
    private readonly Audits _audits;
    private bool _hasSearched;
    private double _timeS;

    public DirectTracker(DirectSettings settings, StageContext context)
    {
        _scene = new(context.Site, settings);
        _rounds = new(context.Site.Aps.Count);
        _roster = new(_scene);
        _finder = new(_scene);
        _challenger = new(_scene);
        _audits = new(_scene, context);
    }

    public IReadOnlyList<Track> Predict(double timeS) =>
        TracksOf(ue => _scene.Motion.Predict(ue.Estimate, _scene.Motion.FirstMode, timeS - _timeS));

    public IReadOnlyList<Track> Update(Scan scan)
    {
        _timeS = scan.TimeS;
        View[] views = _audits.Trusted(scan);
        bool startsRound = _rounds.Add(views);
        if (startsRound)
            _scene.Motion.NoteStep(scan.TimeS);
        foreach (Ue ue in _roster.Live)
        {
            if (startsRound)
                ue.StartRound();
            ue.Predict(scan.TimeS);
        }

        _roster.StopVague();
        if (views.Length > 0)
        {
            Follow(views);

            // Where APs are polled in turn, the first round is known to be whole only when the second starts.
            if (startsRound || (!_hasSearched && (views.Length > 1 || _scene.Site.Aps.Count == 1)))
                Review(_rounds.Latest(), views, scan.Finite());
            _roster.Close(scan.TimeS, _rounds.Number, mayConfirm: !_audits.IsInDoubt);
        }

        return TracksOf(ue => ue.Estimate);
    }

    public IReadOnlyList<LastingEstimate> Estimates() => _roster.Senior is { } ue ? [.. LastingReport.Of(ue, _scene.Site)] : [];

    private void Follow(View[] views)
    {
        Ue[] live = _roster.Live;
        Ue[] confirmed = [.. live.Where(ue => ue.IsConfirmed)];
        foreach (Ue ue in confirmed.Length > 1 ? confirmed : [])
            ue.ClaimAhead(views);

        foreach (Ue ue in live)
            ue.Update(views, _rounds.Number);
        _audits.ObserveStep(confirmed);
    }

    // Once a round: what does not need the latest row, or needs a view of every AP.
    private void Review(View[] round, View[] views, Scan scan)
    {
        _hasSearched = true;
        Ue[] confirmed = [.. _roster.Live.Where(ue => ue.IsConfirmed)];
        foreach (Ue ue in confirmed)
        {
            ue.ToMirrorM = MirrorImage.Of(ue, _scene);
            _challenger.Challenge(ue, round, _rounds.Number, watchesSite: ue == confirmed[0]);
        }

        bool trustedAngles = !_audits.AnglesAreWrong;
        _audits.Observe([.. confirmed.Where(ue => _roster.IsReported(ue, _timeS))], round, _timeS);
        if (trustedAngles && _audits.AnglesAreWrong)
        {
            _roster.Clear();
            return;
        }

        foreach ((Ue ue, Place place) in _finder.Find(round, scan, _rounds.Number, _roster.Live, _roster.Senior?.Bank.Leader))
        {
            ue.Update(views, _rounds.Number);
            ue.Adopt(place);
            ue.ToMirrorM = MirrorImage.Of(ue, _scene);
            _roster.Add(ue, _rounds.Number);
        }
    }

    private Track[] TracksOf(Func<Ue, State> stateOf) =>
        [.. _roster.Live.OrderBy(ue => ue.Label).Select(ue => TrackOf(ue, stateOf(ue)))];

    private Track TrackOf(Ue ue, in State state)
    {
        // An image that fits alike is the truth half of the time.
        Mat3 covarianceM2 = state.Ppp + ue.LastingCovarianceM2 + 0.5 * Mat3.Outer(ue.ToMirrorM ?? default);
        return new(ue.Label, new(_scene.Site.Area.Clamp(state.Position), covarianceM2), state.Velocity)
        {
            IsConfirmed = _roster.IsReported(ue, _timeS),
            Fix = ue.Fix,
        };
    }
}
