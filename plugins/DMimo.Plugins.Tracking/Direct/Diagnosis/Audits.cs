namespace DMimo.Plugins.Tracking;

/// <summary>All that compares the data with the profile's claims, and says where they differ.</summary>
internal sealed class Audits(Scene scene, StageContext context)
{
    private readonly ConventionAudit _conventions = new(scene, context);
    private readonly GeometryAudit _geometry = new(scene, context);
    private readonly ClockAudit _clocks = new(context);
    private readonly PoseAudit _poses = new(context);

    /// <summary>Whether no track should be confirmed yet.</summary>
    public bool IsInDoubt => _conventions.IsInDoubt;

    public bool AnglesAreWrong => _conventions.AnglesAreWrong;

    /// <summary>The views of a step, without what has been shown to be misread.</summary>
    public View[] Trusted(Scan scan) =>
    [
        .. scan.Reports
            .Where(report => report.Ap.Index != _poses.Faulty?.Index)
            .Select(report => View.Of(report, scan.TimeS))
            .Select(view => AnglesAreWrong ? view.WithoutAngles() : view),
    ];

    /// <param name="reported">The UEs that are being reported, the oldest first.</param>
    /// <param name="round">Every AP's latest view.</param>
    /// <param name="timeS">The present time.</param>
    public void Observe(Ue[] reported, View[] round, double timeS)
    {
        _conventions.Observe(round, timeS);
        if (!AnglesAreWrong)
            _geometry.Observe(reported, round);
        if (reported is [{ IsWellSeen: true } oldest, ..])
            _clocks.Observe(oldest, timeS - oldest.BirthTimeS, _poses.Faulty is not null);
    }

    /// <summary>
    /// Takes every step. With several UEs it learns nothing, since an AP's likeliest path may be any one's.
    /// </summary>
    public void ObserveStep(Ue[] confirmed)
    {
        if (confirmed is [var only])
            _poses.Observe(only);
    }
}
