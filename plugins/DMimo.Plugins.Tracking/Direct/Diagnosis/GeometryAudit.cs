namespace DMimo.Plugins.Tracking;

/// <summary>Says when the APs cannot single out one place: they measure too little, or two solutions fit alike.</summary>
internal sealed class GeometryAudit(Scene scene, StageContext context)
{
    // A finding must hold for this many rounds in a row, since any UE is poorly seen for a moment now and then.
    private const int SteadyRounds = 10;

    // A track may be held back for some tens of rounds while the angles are in doubt.
    private const int PatientRounds = 40;

    private int _fruitlessRounds;
    private int _ignoredRounds;
    private int _ringRounds;
    private int _vagueRounds;
    private int _mirroredRounds;
    private bool _hasTracked;
    private bool _hasNamedMirror;

    private int Unknowns => scene.Site.Area.Dimensions + (scene.Site.Synchronisation == Synchronisation.Aps ? 1 : 0);

    /// <param name="confirmed">The UEs that are being reported.</param>
    /// <param name="round">Every AP's latest view.</param>
    public void Observe(Ue[] confirmed, View[] round)
    {
        _hasTracked |= confirmed.Length > 0;
        if (!_hasTracked)
            ExplainMissingTrack(round);
        NameMirror(confirmed);
    }

    private void ExplainMissingTrack(View[] round)
    {
        int measured = CountOf(round);
        bool isVague = measured > 0 && measured < Unknowns;
        _vagueRounds = isVague ? _vagueRounds + 1 : 0;
        if (_vagueRounds == SteadyRounds)
        {
            context.Warn(
                "position-unobservable",
                "There are too few measurements for a position: "
                    + $"the APs give {measured} a round, and there are {Unknowns} unknowns. "
                    + "Add APs, or fix the UE's height by equal bounds in area.");
        }

        bool ignoresAll = scene.Site.Synchronisation == Synchronisation.None && measured == 0 && round.All(view => view.HasPaths);
        if (ignoresAll && !scene.HasArrays && ++_ignoredRounds == SteadyRounds)
        {
            context.Warn(
                "position-unobservable",
                "No AP gives an angle, and 'synchronisation: none' leaves out the delays, so nothing locates a UE. "
                    + "Set 'synchronisation: ue' for ranges, or 'aps' for arrival times.");
        }

        bool hasRangesOnly = round.All(view => view.Likeliest?.Measurement.Angles.Count is null or 0);
        if (!isVague && hasRangesOnly && scene.ApsLeaveARing && measured > 0 && ++_ringRounds == SteadyRounds)
        {
            context.Warn(
                "position-ambiguous",
                "The APs lie on one line, so their ranges fit a whole ring of positions around it. "
                    + "Move an AP off the line, or fix the UE's height by equal bounds in area.");
        }

        // Of APs that look together, the fusion says the same.
        bool isPolled = round.Length > 1 && round.DistinctBy(view => view.TimeS).Count() == round.Length;
        if (!isVague && measured > 0 && isPolled && ++_fruitlessRounds == PatientRounds)
        {
            context.Warn(
                "aps-disagree",
                $"The APs have not agreed on any position in the area in their first {PatientRounds} rounds. "
                    + "If a UE was sending, check the APs' positions, the area, the delay offsets and 'synchronisation'.");
        }
    }

    private void NameMirror(Ue[] confirmed)
    {
        Ue? mirrored = confirmed.FirstOrDefault(HasDistinctImage);
        _mirroredRounds = mirrored is null ? 0 : _mirroredRounds + 1;
        if (_mirroredRounds < SteadyRounds || _hasNamedMirror)
            return;
        _hasNamedMirror = true;
        Vec3 placeM = mirrored!.Estimate.Position;
        context.Warn(
            "position-ambiguous",
            $"Two solutions fit alike, such as {Text(placeM)} "
                + $"and its mirror image {Text(placeM + mirrored.ToMirrorM!.Value)}, "
                + "because the APs lie in one plane or line. The covariance covers both. "
                + "Let the area reach to one side of the APs only, or move an AP.");
    }

    private static string Text(Vec3 pointM) => FormattableString.Invariant($"[{pointM.X:0.00}, {pointM.Y:0.00}, {pointM.Z:0.00}]");

    private static int CountOf(View[] round) =>
        round.Select(view => view.Likeliest?.Measurement).OfType<Measurement>()
            .Sum(path => path.Angles.Count + (path.Range is null ? 0 : 1));

    private bool HasDistinctImage(Ue ue) => ue.ToMirrorM is { } wayM
        && !scene.Overlap(new(ue.Estimate.Position, ue.RoundCovarianceM2), new(ue.Estimate.Position + wayM, default));
}
