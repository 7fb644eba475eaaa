namespace DMimo.Plugins.Tracking;

/// <summary>
/// The rival accounts of one UE, which differ in their clocks or their place. Each is weighed by how well it has
/// predicted the data. One that falls far behind is dropped, and may be tried again later.
/// </summary>
internal sealed class HypothesisBank(Scene scene)
{
    // Errors last over several steps, so a step's evidence counts for only this much.
    private const double FreshShare = 0.3;

    // Log odds at which a rival no longer bears on the result.
    private const double FarBehind = 12;

    // A new rival first pays for what it does not know, so it is judged only by its later rounds.
    private const int TrialRounds = 8;

    // Small offsets show only once they have outlasted multipath, which takes longer while the UE stands still.
    private const int OffsetTrialRounds = 64;
    private const int StillTrialRounds = 256;

    // A site with few blocked paths has more than this share of its ranges near their predictions.
    private const double PoorCloseShare = 0.85;

    // Log odds beyond which the past is forgiven, so that a rival can catch up soon after the world has changed.
    private const double MostDeficit = 30;

    // Log odds by which a rival must lead to take over, so that a track does not flit between equal solutions.
    private const double TakeoverLead = 1;

    private readonly List<Entry> _entries = [];
    private readonly Referee _referee = new();

    public Hypothesis Leader => _entries[0].Hypothesis;

    public bool HasMoved => _referee.HasMoved;

    public IEnumerable<(Hypothesis Hypothesis, double Chance)> Rivals
    {
        get
        {
            double total = _entries.Sum(entry => Math.Exp(entry.LogOdds));
            return _entries.Select(entry => (entry.Hypothesis, Math.Exp(entry.LogOdds) / total));
        }
    }

    /// <summary>Adds an account, with its log odds against the leader before any data and from one round.</summary>
    public void Add(Hypothesis hypothesis, double logPrior, double evidence = 0) =>
        _entries.Add(new(hypothesis) { LogOdds = logPrior + FreshShare * evidence });

    public void Predict(double timeS) => _entries.ForEach(entry => entry.Hypothesis.Predict(timeS));

    public void Update(View[] views)
    {
        _entries.ForEach(entry => entry.Hypothesis.Update(views));
        double[] scores = _referee.Scores([.. _entries.Select(entry => entry.Hypothesis)]);
        for (int i = 0; i < scores.Length; i++)
            _entries[i].LogOdds += FreshShare * scores[i];
        Rank();
    }

    /// <summary>Once a round, drops those that are far behind and not gaining, and those that repeat a better one.</summary>
    public void Prune()
    {
        foreach (Entry entry in _entries.Skip(1).ToArray())
        {
            if (++entry.Rounds % TrialRounds != 0)
                continue;
            bool isLosing = !IsSpared(entry) && entry.LogOdds < -FarBehind && entry.LogOdds < entry.EarlierLogOdds + 1;
            if (isLosing || _entries.TakeWhile(better => better != entry).Any(better => Repeats(entry.Hypothesis, better.Hypothesis)))
                _entries.Remove(entry);
            entry.EarlierLogOdds = entry.LogOdds = Math.Max(entry.LogOdds, -MostDeficit);
        }
    }

    /// <summary>
    /// The mean of the accounts at the leader's place, with a covariance that covers all. The mean of two separate
    /// solutions would be a place at which the UE surely is not.
    /// </summary>
    public State Estimate()
    {
        Component[] all = [.. Rivals.Select(rival => new Component(rival.Chance, rival.Hypothesis.Kinematics, 0, null))];
        PositionEstimate leading = all[0].State.Estimate;
        State near = State.Mix([.. all.Where((rival, i) => i == 0 || scene.Overlap(leading, rival.State.Estimate))]);
        State mixed = State.Mix(all);
        return near with { Ppp = mixed.Ppp + Mat3.Outer(mixed.Position - near.Position) };
    }

    private bool IsSpared(Entry entry)
    {
        ClockModel clocks = entry.Hypothesis.Clocks;
        if (entry != _entries.Find(other => other.Hypothesis.Clocks == clocks))
            return false;

        // Large offsets take a long route to learn, and are worth it only while the leader's ranges fit poorly.
        if (clocks.ContradictsProfile)
            return clocks.Aps == ApClocks.Cabled && Leader.Memory.Ranges.Overall.Close < PoorCloseShare;

        // The profile's own account stays while its ranges fit at all, since multipath may have misled the others.
        if (clocks.IsClaimed)
            return entry.Hypothesis.Memory.Ranges.Overall.Scattered < 0.5;

        // Offsets that have been found may be the start of a drift.
        bool isYoung = entry.Rounds < (HasMoved ? OffsetTrialRounds : StillTrialRounds);
        return isYoung || (clocks.Aps == ApClocks.Creeping && Leader.Clocks.HasApOffsets);
    }

    private bool Repeats(Hypothesis hypothesis, Hypothesis better) =>
        hypothesis.Clocks == better.Clocks && scene.Overlap(hypothesis.Kinematics.Estimate, better.Kinematics.Estimate);

    private void Rank()
    {
        // NaN sorts last.
        Entry[] ranked = [.. _entries.OrderByDescending(entry => entry.LogOdds + (entry == _entries[0] ? TakeoverLead : 0))];
        double best = ranked[0].LogOdds;
        _entries.Clear();
        _entries.AddRange(ranked.Where((entry, i) => i == 0 || double.IsFinite(entry.LogOdds)));
        _entries.ForEach(entry => entry.LogOdds -= best);
    }

    private sealed class Entry(Hypothesis hypothesis)
    {
        public Hypothesis Hypothesis { get; } = hypothesis;

        /// <summary>Against the leader.</summary>
        public double LogOdds { get; set; }

        public double EarlierLogOdds { get; set; } = double.NegativeInfinity;

        public int Rounds { get; set; }
    }
}
