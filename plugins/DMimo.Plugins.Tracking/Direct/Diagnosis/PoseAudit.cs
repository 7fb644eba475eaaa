namespace DMimo.Plugins.Tracking;

/// <summary>
/// Compares each AP's likeliest path with a track that the other APs hold. A steady difference while the UE moves is a
/// mistake in the profile, since an echo's would change.
/// </summary>
internal sealed class PoseAudit(StageContext context)
{
    // Samples are taken at distinct places, in windows of this many. A finding needs two, since a new track may lag.
    private const int Window = 12;
    private const int MostSamples = 40 * Window;

    // A new place is this many stated deviations from the last, in range or in angle.
    private const double MovedDeviations = 1;

    // Blocking is rare if no more than this share of ranges is late, besides those of the AP in question.
    private const double RareLateShare = 0.1;

    // So many APs must have been cleared before the track counts as right.
    private const int LeastOtherAps = 3;

    private readonly Dictionary<int, List<PoseSample>> _samples = [];
    private readonly HashSet<int> _settled = [];
    private readonly HashSet<int> _cleared = [];

    /// <summary>The first AP that it has found fault with. With more, the fault is likely the whole site's.</summary>
    public AccessPoint? Faulty { get; private set; }

    /// <summary>Takes a step with which a UE has just been updated.</summary>
    public void Observe(Ue ue)
    {
        Hypothesis leader = ue.Bank.Leader;
        foreach ((View view, _) in leader.Taken)
        {
            if (_settled.Contains(view.Ap.Index) || !ue.IsWellSeen)
                continue;
            if (view.Sightings.MaxBy(sighting => sighting.DirectChance) is { } likeliest)
                Add(view.Ap, PoseSample.Of(view, likeliest.Measurement, leader), leader.Memory.Ranges.Overall.Late);
        }
    }

    private void Add(AccessPoint ap, PoseSample sample, double lateShare)
    {
        if (!_samples.TryGetValue(ap.Index, out List<PoseSample>? samples))
            _samples[ap.Index] = samples = [];
        double stepM = MovedDeviations * double.MaxNumber(sample.RangeStdM, sample.AngleStdRad * sample.DistanceM);
        if (samples.Count > 0 && (sample.PlaceM - samples[^1].PlaceM).Length < stepM)
            return;
        samples.Add(sample);
        if (samples.Count % Window != 0)
            return;

        // A mistake in the profile never goes away, so an AP is cleared for as long as it has mostly agreed.
        bool agrees = samples.Count(other => other.Agrees) > samples.Count / 2;
        if (agrees)
            _cleared.Add(ap.Index);
        else
            _cleared.Remove(ap.Index);
        bool isJudged = !agrees && _cleared.Count >= LeastOtherAps && samples.Count > Window;
        bool blockingIsRare = lateShare < RareLateShare + 1.0 / context.Site.Aps.Count;
        string? finding = isJudged ? PoseFinding.Of([.. samples], blockingIsRare) : null;
        if (finding is not null)
        {
            string consequence = Faulty is null ? " The tracker leaves it out." : "";
            context.Warn("ap-disagrees", $"AP '{ap.Id}' has hardly ever agreed with the other APs: {finding}{consequence}", ap);
            Faulty ??= ap;
        }

        if (finding is not null || samples.Count >= MostSamples)
        {
            _settled.Add(ap.Index);
            _samples.Remove(ap.Index);
        }
    }
}
