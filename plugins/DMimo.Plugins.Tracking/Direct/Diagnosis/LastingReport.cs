namespace DMimo.Plugins.Tracking;

/// <summary>A filter's lasting terms in the units, and with the names, that users know.</summary>
internal static class LastingReport
{
    private const double SecondsPerMetre = 1 / Physics.LightSpeedMPerS;

    public static IEnumerable<LastingEstimate> Of(Ue ue, Site site)
    {
        Hypothesis leader = ue.Bank.Leader;
        ApTerms[] aps = [.. leader.Terms.Aps.OrderBy(terms => terms.Ap.Index)];
        bool hasRanges = site.Aps.Any(ap => leader.Memory.MeanResidualM(ap) is not null);
        IEnumerable<LastingEstimate> ofRanges = hasRanges ? OfUe(leader, ue.Label).Concat(OfErrors(leader)) : [];
        return ofRanges.Concat(aps.SelectMany(terms => OfAp(leader, terms)));
    }

    /// <summary>An AP's offset against the other APs', as a length, and its deviation.</summary>
    public static (double ValueM, double? StdM)? OffsetOf(Hypothesis leader, ApTerms terms)
    {
        if (terms.Offset is not { } offset)
            return leader.Memory.MeanResidualM(terms.Ap) is { } residualM ? (residualM, null) : null;
        return Centred(leader, offset, other => other.Offset);
    }

    /// <summary>The rate of that.</summary>
    public static (double ValueMPerS, double StdMPerS)? DriftOf(Hypothesis leader, ApTerms terms) =>
        terms.Drift is { } drift ? Centred(leader, drift, other => other.Drift) : null;

    /// <summary>What all ranges share, with the mean of the APs' offsets, which cannot be told from it.</summary>
    public static (double ValueM, double StdM) SharedOf(Hypothesis leader) =>
        Combination(leader.Likeliest, [(leader.Terms.Shared, 1), .. MeanOf(leader, terms => terms.Offset, 1)]);

    // A constant bias belongs in every AP's delay_offset_s, and a running clock does not.
    private static (double ValueM, double? StdM)? ForProfile(Hypothesis leader, ApTerms terms)
    {
        (double ValueM, double? StdM)? own = OffsetOf(leader, terms);
        if (own is null || leader.Clocks.Ue is UeClock.Drifting or UeClock.Free)
            return own;
        return terms.Offset is { } offset
            ? Combination(leader.Likeliest, [(leader.Terms.Shared, 1), (offset, 1)])
            : (own.Value.ValueM + leader.Likeliest[leader.Terms.Shared], null);
    }

    private static (double Value, double Std) Centred(Hypothesis leader, int term, Func<ApTerms, int?> kind) =>
        Combination(leader.Likeliest, [(term, 1), .. MeanOf(leader, kind, -1)]);

    private static IEnumerable<(int Term, double Weight)> MeanOf(Hypothesis leader, Func<ApTerms, int?> kind, double sign)
    {
        int[] terms = [.. leader.Terms.Aps.Select(kind).OfType<int>()];
        return terms.Select(term => (term, sign / terms.Length));
    }

    // aᵀ·m and √(aᵀ·P·a)
    private static (double Value, double Std) Combination(Gaussian state, (int Term, double Weight)[] parts)
    {
        double variance = parts.Sum(row => parts.Sum(column => row.Weight * column.Weight * state.Covariance(row.Term, column.Term)));
        return (parts.Sum(part => part.Weight * state[part.Term]), Math.Sqrt(Math.Max(0, variance)));
    }

    private static IEnumerable<LastingEstimate> OfUe(Hypothesis leader, int label)
    {
        if (leader.Clocks.Ue == UeClock.Locked && leader.Likeliest.VarianceOf(leader.Terms.Shared) == 0)
            yield break;
        (double sharedM, double sharedStdM) = SharedOf(leader);
        string name = leader.Clocks.Ue is UeClock.Locked or UeClock.Constant ? "shared_bias_s" : "ue_clock_offset_s";
        yield return new(name, SecondsPerMetre * sharedM) { Std = SecondsPerMetre * sharedStdM, Track = label };
        if (leader.Terms.SharedDrift is not { } drift)
            yield break;
        (double rate, double rateStd) = Combination(leader.Likeliest, [(drift, 1), .. MeanOf(leader, terms => terms.Drift, 1)]);
        yield return new("ue_clock_drift_s_per_s", SecondsPerMetre * rate) { Std = SecondsPerMetre * rateStd, Track = label };
    }

    private static LastingEstimate[] OfErrors(Hypothesis leader) => [new("late_share", leader.Memory.Ranges.Overall.Late)];

    private static IEnumerable<LastingEstimate> OfAp(Hypothesis leader, ApTerms terms)
    {
        Gaussian state = leader.Likeliest;
        LastingEstimate Of(string name, int term, double scale) =>
            new(name, scale * state[term]) { Std = Math.Abs(scale) * Math.Sqrt(state.VarianceOf(term)), Ap = terms.Ap.Id };

        if (ForProfile(leader, terms) is var (offsetM, offsetStdM))
        {
            double offsetS = terms.Ap.DelayOffsetS + SecondsPerMetre * offsetM;
            yield return new("delay_offset_s", offsetS) { Std = SecondsPerMetre * offsetStdM, Ap = terms.Ap.Id };
        }

        if (DriftOf(leader, terms) is var (drift, driftStd))
            yield return new("delay_drift_s_per_s", SecondsPerMetre * drift) { Std = SecondsPerMetre * driftStd, Ap = terms.Ap.Id };

        // At the boresight, a turn about z adds to φ, and one about y to θ.
        if (terms.Turns is [int aboutY, int aboutZ])
        {
            yield return Of("phi_bias_deg", aboutZ, double.RadiansToDegrees(1));
            yield return Of("theta_bias_deg", aboutY, double.RadiansToDegrees(1));
        }

        if (terms.Gains is [int alongY, int alongZ])
        {
            yield return Of("phi_stretch", alongY, 1);
            yield return Of("theta_stretch", alongZ, 1);
        }
    }
}
