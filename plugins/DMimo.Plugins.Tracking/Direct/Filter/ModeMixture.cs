namespace DMimo.Plugins.Tracking;

/// <summary>Interacting multiple models (Blom and Bar-Shalom, 1988): one Gaussian for each motion mode.</summary>
internal sealed class ModeMixture(MotionModel motion)
{
    // Keeps a mode's share away from underflow, so that it can be mixed.
    private const double LeastShare = 1e-12;

    private readonly double[] _shares = [.. Enumerable.Repeat(1.0 / motion.Modes, motion.Modes)];
    private readonly Gaussian _overall = new();
    private readonly Stack<int> _freeTerms = [];
    private int _terms = Gaussian.Kinematics;

    public Gaussian[] Modes { get; } = [.. Enumerable.Range(0, motion.Modes).Select(_ => new Gaussian())];

    public int Likeliest => Array.IndexOf(_shares, _shares.Max());

    /// <summary>Position and velocity over all modes.</summary>
    public State Kinematics
    {
        get
        {
            static State StateOf(Gaussian mode) => new(
                mode.PositionM,
                mode.VelocityMPerS,
                mode.Block(Gaussian.Position, Gaussian.Position),
                mode.Block(Gaussian.Position, Gaussian.Velocity),
                mode.Block(Gaussian.Velocity, Gaussian.Velocity));

            return State.Mix([.. Modes.Select((mode, i) => new Component(_shares[i], StateOf(mode), i, null))]);
        }
    }

    /// <summary>All modes as one Gaussian, which is valid until the next call.</summary>
    public Gaussian Overall()
    {
        _overall.CopyFrom(Modes[0]);
        double total = _shares[0];
        for (int mode = 1; mode < Modes.Length; mode++)
        {
            total += _shares[mode];
            _overall.Blend(Modes[mode], _shares[mode] / total);
        }

        return _overall;
    }

    /// <summary>Gives a lasting term with a mean of zero its place.</summary>
    public int AddTerm(double deviation)
    {
        int term = _freeTerms.TryPop(out int free) ? free : _terms++;
        foreach (Gaussian mode in Modes)
            mode.Reset(term, 0, deviation * deviation);
        return term;
    }

    public void RemoveTerm(int term) => _freeTerms.Push(term);

    /// <summary>Starts position and velocity afresh, and keeps the lasting terms.</summary>
    public void Place(in State state)
    {
        Gaussian overall = Overall();
        overall.Reset(Gaussian.Position, state.Position, state.Ppp);
        overall.Reset(Gaussian.Velocity, state.Velocity, state.Pvv);
        foreach (Gaussian mode in Modes)
            mode.CopyFrom(overall);
        Array.Fill(_shares, 1.0 / Modes.Length);
    }

    /// <summary>Mixes the modes as UEs change between them, and moves each on.</summary>
    public void Predict(double intervalS)
    {
        Gaussian overall = Overall();
        double arriving = Modes.Length > 1 ? motion.Transition(0, 1, intervalS) : 0;
        for (int i = 0; i < Modes.Length; i++)
        {
            _shares[i] = _shares[i] * (1 - Modes.Length * arriving) + arriving;
            Modes[i].Blend(overall, arriving / _shares[i]);
            Modes[i].Symmetrise();
            motion.Predict(Modes[i], i, intervalS);
        }
    }

    /// <summary>The logarithm of the mixture's likelihood ratio, from those of the modes.</summary>
    public double LogMean(double[] logRatios)
    {
        double largest = logRatios.Max();
        double total = 0;
        for (int i = 0; i < Modes.Length; i++)
            total += _shares[i] * Math.Exp(logRatios[i] - largest);
        return largest + Math.Log(total);
    }

    /// <summary>Weighs the modes by Bayes' rule, and returns <see cref="LogMean"/>.</summary>
    public double Weigh(double[] logRatios)
    {
        double logMean = LogMean(logRatios);
        for (int i = 0; i < Modes.Length; i++)
            _shares[i] = Math.Max(_shares[i] * Math.Exp(logRatios[i] - logMean), LeastShare);
        return logMean;
    }

    public ModeMixture Copy()
    {
        var copy = new ModeMixture(motion) { _terms = _terms };
        _shares.CopyTo(copy._shares, 0);
        for (int i = 0; i < Modes.Length; i++)
            copy.Modes[i].CopyFrom(Modes[i]);
        foreach (int term in _freeTerms)
            copy._freeTerms.Push(term);
        return copy;
    }
}
