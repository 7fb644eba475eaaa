namespace DMimo.Plugins.Tracking;

/// <summary>One would-be UE, from its first measurement until it is given up.</summary>
internal sealed class Identity
{
    /// <summary>The label in the results; 0 until it is confirmed.</summary>
    public int Label { get; set; }

    public bool IsConfirmed => Label > 0;

    public bool HasEnded { get; set; }

    /// <summary>Whether it went unseen for longer than coast_s, and has not been placed well since.</summary>
    public bool IsStale { get; set; }

    public State Estimate { get; set; }

    /// <summary>The measurement of this step, or null if it was missed.</summary>
    public ProxyMeasurement? Detection { get; set; }

    public Mat3 LastingCovariance { get; set; }

    public long Detections { get; set; }

    public int MissesInARow { get; set; }

    public (double TimeS, Vec3 PositionM) LastSeen { get; set; }
}

/// <summary>Confirms, coasts and ends tracks, and keeps a UE's label when the filter has had to find it anew.</summary>
internal sealed class TrackBook(TrackerSettings settings, Area area)
{
    private const int LeastCoastSteps = 2;
    private const int MostTentativeMisses = 4;
    private const double LeastNewcomerEvidence = 8;
    private const double SameUeM = 0.5;
    private const double HiddenCoasts = 4;

    // Times are sums of rounded intervals.
    private const double RoundingS = 1e-9;

    // A track is not confirmed while a single range or ray leaves it spread over much of the area.
    private readonly double _vagueVariance = Math.Pow(Math.Max(0.5, area.SizeM.Length / 8), 2);
    private readonly List<Identity> _identities = [];
    private int _lastLabel;

    public IReadOnlyList<Identity> Identities => _identities;

    public Identity Open()
    {
        var identity = new Identity();
        _identities.Add(identity);
        return identity;
    }

    /// <summary>Ends a step for which the filter has set every identity's estimate and detection.</summary>
    public IReadOnlyList<Track> Close(Scan scan)
    {
        bool anyIsSeen = _identities.Any(identity => identity.Detection?.Evidence >= 2 * LeastNewcomerEvidence);
        foreach (Identity identity in _identities)
        {
            // A label may outlive coast_s, but a position that nothing has supported for so long is not reported.
            identity.IsStale |= scan.TimeS - identity.LastSeen.TimeS > settings.CoastS + RoundingS;
            identity.IsStale &= identity.Detection is null || !(identity.Estimate.Ppp.Trace < _vagueVariance);
            if (identity.Detection is { } detection)
            {
                (identity.MissesInARow, identity.LastSeen, identity.LastingCovariance) = (0, (scan.TimeS, identity.Estimate.Position), Unaveraged(detection, identity.Estimate));

                // While a UE is known, a faint cluster is more likely one of its echoes than another UE.
                identity.Detections += detection.Evidence < LeastNewcomerEvidence && anyIsSeen && !identity.IsConfirmed ? 0 : 1;
            }
            else if (scan.WasObserved)
            {
                identity.MissesInARow++;
                identity.HasEnded |= identity.IsConfirmed ? settings.Ues is null && IsLost(identity, scan.TimeS) : identity.MissesInARow > MostTentativeMisses;
            }
        }

        foreach (Identity identity in _identities)
        {
            if (identity is { IsConfirmed: false, HasEnded: false, Detection: not null } && identity.Detections >= settings.ConfirmSteps && identity.Estimate.Ppp.Trace < _vagueVariance)
                Confirm(identity, scan.TimeS);
        }

        _identities.RemoveAll(identity => identity.HasEnded);
        return Tracks(identity => identity.Estimate);
    }

    public IReadOnlyList<Track> Tracks(Func<Identity, State> stateOf) => [.. _identities.OrderBy(identity => identity.Label).Select(identity =>
    {
        State state = stateOf(identity);
        var position = new PositionEstimate(area.Clamp(state.Position), state.Ppp + identity.LastingCovariance);
        return new Track(identity.Label, position, state.Velocity) { IsConfirmed = identity.IsConfirmed && !identity.IsStale };
    })];

    // The filter takes all errors to average out. For the share ρ that lasts, P should be (1 − ρ)·P + ρ·W, so this is added.
    private static Mat3 Unaveraged(ProxyMeasurement detection, in State estimate)
    {
        double share = Math.Min(1, detection.LastingCovarianceM2.Trace / detection.Position.CovarianceM2.Trace);
        return share > 0 ? detection.LastingCovarianceM2 - share * estimate.Ppp : default;
    }

    private bool IsLost(Identity identity, double timeS)
    {
        // A UE beside another may well be hidden in that one's measurement, so it is waited for longer.
        bool isHidden = _identities.Any(other => other is { IsConfirmed: true, Detection: not null } && (other.Estimate.Position - identity.Estimate.Position).Length < Unresolved.WithinM);
        bool isOverdue = timeS - identity.LastSeen.TimeS > (isHidden ? HiddenCoasts : 1) * settings.CoastS + RoundingS;
        return identity.MissesInARow > LeastCoastSteps && (isOverdue || identity.MissesInARow > identity.Detections);
    }

    private void Confirm(Identity identity, double timeS)
    {
        double Gap(Identity other) => (other.LastSeen.PositionM - identity.Estimate.Position).Length;
        Identity[] confirmed = [.. _identities.Where(other => other is { IsConfirmed: true, HasEnded: false })];
        Identity[] coasting = [.. confirmed.Where(other => other.MissesInARow >= Math.Min(2, settings.ConfirmSteps)).OrderBy(Gap)];
        bool isFull = confirmed.Length >= settings.Ues;

        // A UE that turned more sharply than the filter allows comes back as a new track beside its old one.
        Identity? earlier = coasting.FirstOrDefault(other => Gap(other) < SameUeM + 2 * settings.SpeedStdMS * (timeS - other.LastSeen.TimeS))
            ?? (isFull ? coasting.FirstOrDefault(other => IsLost(other, timeS)) : null);
        if (earlier is not null)
            (identity.Label, identity.Detections, earlier.HasEnded) = (earlier.Label, earlier.Detections, true);

        // What is seen only while every known UE is missing is more likely one of them, misplaced, than a newcomer.
        else if (!isFull && (confirmed.Length == 0 || coasting.Length < confirmed.Length || confirmed.Length < settings.Ues))
            identity.Label = ++_lastLabel;
    }
}
