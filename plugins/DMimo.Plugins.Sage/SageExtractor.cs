using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>One AP's extractor: cuts a snapshot down to its taps, fits them, and puts the paths in SI units.</summary>
internal sealed class SageExtractor(SageSettings settings, StageContext context, SharedTables tables) : IPathExtractor
{
    // Paths that are less than a tap apart cannot be told by delay, and in a room most are when a tap is longer than this.
    private const double NarrowbandTapM = 3;

    // The fit's prior on an angle is one radian wide, so a deviation near that was not measured.
    private const double UnmeasuredAngleVariance = 0.8;

    // Room for every channel of a radio that hops. A source whose layouts never repeat starts afresh at these limits.
    private const int MostSetups = 256;
    private const long MostSetupBytes = 32 << 20;

    private readonly Dictionary<LayoutKey, Setup> _setups = [];
    private readonly DopplerMemory _dopplerMemory = new();

    /// <summary>Builds the tables for a layout, so that the first snapshot does not wait for them.</summary>
    public void Prepare(SnapshotLayout layout) => SetupFor(layout);

    public PathSet Extract(Snapshot snapshot)
    {
        Setup setup = SetupFor(snapshot.Layout);
        ToneGrid tones = setup.Window.Basis.Tones;
        double startS = setup.Window.Cut(snapshot, setup.Fit.Taps) - setup.Pattern.Array.MeanDelayS;
        IReadOnlyList<PathState> states = setup.Fit.Fit(setup.Window.Basis);
        FittedPath[] fitted = [.. states.Select(state => ToSi(state, startS, tones.TapS, setup.Fit.Scale)).Where(path => path.Geometry.IsFinite && double.IsFinite(path.Covariance.Trace))];
        IEnumerable<FittedPath> paths = tones.HasDelay && context.Site.Synchronisation == Synchronisation.Ue
            ? _dopplerMemory.Refine(fitted, snapshot.Envelope.TimeS, tones.CentreHz, snapshot.Layout.IsPhaseCoherent)
            : fitted;
        return new(snapshot.Envelope, [.. paths.Select(path => ToEstimate(path, setup)).OrderBy(path => path.DelayS ?? 0).ThenByDescending(path => path.PowerDb ?? 0)])
        {
            DelayPeriodS = setup.Window.PeriodS,
            Likelihood = LikelihoodOf(setup, states),
            Profile = tones.HasDelay ? ProfileOf(snapshot, setup.Fit, startS, tones.TapS) : null,
        };
    }

    private static DelayProfile? ProfileOf(Snapshot snapshot, SnapshotFit fit, double startS, double tapS)
    {
        double unit = 1 / (fit.Scale * fit.Scale * snapshot.Layout.PortCount), whole = Kernels.Energy(snapshot.Parts) / ((double)snapshot.Layout.ToneCount * snapshot.Layout.PortCount);
        if (!double.IsFinite(whole))
            return null;
        float[] powers = new float[fit.Taps.Rows - DelayBasis.NoiseTaps];
        for (int tap = 0; tap < powers.Length; tap++)
            powers[tap] = (float)(unit * Kernels.Energy(fit.Taps.RowFloats(tap)));
        return new(startS, tapS, powers, whole > 0 ? Math.Clamp(unit * fit.ExplainedEnergy() / whole, 0, 1) : 0);
    }

    private static FittedPath ToSi(PathState state, double startS, double tapS, double scale)
    {
        (PathParameters p, double[] c, var units) = (state.Parameters, state.Covariance, new Vec3(tapS, 1, 1));
        Mat3 covariance = Mat3.Diagonal(units).Sandwich(new(new(c[0], c[1], c[2]), new(c[4], c[5], c[6]), new(c[8], c[9], c[10])));
        var geometry = new Vec3(startS + p.Delay * tapS, p.Direction.ThetaRad, p.Direction.PhiRad);
        return new(geometry, covariance, p.DopplerHz, c[15], units.Times(new(c[12], c[13], c[14])), p.V / scale, p.H / scale, state.Snr);
    }

    private static PathEstimate ToEstimate(FittedPath path, Setup setup)
    {
        Vec3 heading = path.Direction.Unit;
        Direction direction = Direction.Of(heading - 2 * Math.Min(0, heading.Dot(setup.Front)) * setup.Front);
        bool hasDirection = setup.Pattern.PortCount > 1 && path.Covariance.Y.Y + path.Covariance.Z.Z < 2 * UnmeasuredAngleVariance;
        bool hasDoppler = path.DopplerVariance < setup.DopplerStdHz * setup.DopplerStdHz / 4;
        return new()
        {
            DelayS = setup.Window.Basis.Tones.HasDelay ? path.DelayS : null,
            ThetaRad = hasDirection ? direction.ThetaRad : null,
            PhiRad = hasDirection ? direction.PhiRad : null,
            Covariance = heading.Dot(setup.Front) < 0 ? Mirrored(path, direction, setup.Front) : path.Covariance,
            PowerDb = Decibels.FromPower(path.V.Power() + path.H.Power()),
            SnrDb = Decibels.FromPower(path.Snr),
            DopplerHz = hasDoppler ? path.DopplerHz : null,
            DopplerStdHz = hasDoppler ? Math.Sqrt(path.DopplerVariance) : null,
            Weights = (path.V, path.H),
        };
    }

    // The covariance of a path that the fit left behind a flat array, at its image in front.
    private static Mat3 Mirrored(FittedPath path, Direction image, Vec3 normal)
    {
        Mat3 mirror = Mat3.Identity - 2 * Mat3.Outer(normal);
        ((_, Vec3 theta, Vec3 phi), (_, Vec3 imageTheta, Vec3 imagePhi)) = (path.Direction.Frame(), image.Frame());
        var moves = new Mat3(default, mirror * theta, Math.Sin(path.Direction.ThetaRad) * (mirror * phi));
        var reads = new Mat3(default, imageTheta, imagePhi / Math.Max(1e-6, Math.Sin(image.ThetaRad)));
        return (reads * moves.Transposed() + Mat3.Outer(Vec3.Axis(0))).Sandwich(path.Covariance);
    }

    private AngularLikelihood? LikelihoodOf(Setup setup, IReadOnlyList<PathState> states)
    {
        ToneGrid tones = setup.Window.Basis.Tones;
        bool isNarrowband = !tones.HasDelay || (context.Site.Synchronisation == Synchronisation.None && tones.TapS * Physics.LightSpeedMPerS > NarrowbandTapM);
        if (!isNarrowband || setup.Pattern.PortCount < 3 || (tones.HasDelay && states.Count == 0))
            return null;
        ComplexView ports = setup.Fit.Taps.Row((int)Math.Round(states.MaxBy(state => state.Snr)?.Parameters.Delay ?? 0));
        if (!(Kernels.Dot(ports, 0, ports, 0).Real > 1e-20))
            return null;
        setup.Spectrum ??= tables.Spectrum(setup.Pattern);
        return setup.Spectrum.Of(ports, setup.SpectrumOutput ??= setup.Spectrum.Beams.NewOutput());
    }

    private Setup SetupFor(SnapshotLayout layout)
    {
        if (_setups.TryGetValue(new(layout), out Setup? known))
            return known;
        AccessPoint ap = context.Ap;
        AntennaArray array = ap.Array ?? throw context.BadSetting($".aps.{ap.Index}", $"AP '{ap.Id}' has no array, and SAGE needs one", "Add array: with a name from the arrays section.");
        if (array.PortCount != layout.PortCount)
            throw context.BadSetting($".aps.{ap.Index}.array", $"the data of AP '{ap.Id}' have {layout.PortCount} ports, but {array.Origin} has {array.PortCount}", "Use the pattern of the array that was recorded.");

        PatternTable pattern = tables.Pattern(array, layout.BandHz);
        var window = new TapWindow(layout, pattern, settings, context, tables);
        Vec3 front = FrontOf(array);
        double dopplerStdHz = settings.SpeedStdMS * pattern.CentreHz / Physics.LightSpeedMPerS;

        // A source that hops has many layouts of one shape, which share their working memory.
        SnapshotFit fit = _setups.FirstOrDefault(other => other.Value.Pattern == pattern && other.Value.Window.Basis.Taps == window.Basis.Taps && LayoutKey.Same(other.Key.Layout.PortTimesS, layout.PortTimesS)).Value?.Fit
            ?? new(settings, window.Basis, pattern, tables.SearchBeams(pattern, front), layout.PortTimesS, dopplerStdHz);

        IEnumerable<PatternTable> otherPatterns = _setups.Values.Select(setup => setup.Pattern).Distinct().Where(other => other != pattern);
        long keptBytes = otherPatterns.Sum(other => other.Bytes) + _setups.Values.Sum(setup => setup.Window.Basis.Bytes);
        if (_setups.Count >= MostSetups || keptBytes > MostSetupBytes)
            _setups.Clear();
        return _setups[new(layout)] = new(pattern, window, fit, front, dopplerStdHz);
    }

    // A row or a flat array of ideal ports cannot tell its sides apart. Paths are put on its boresight's side, else on the area's.
    private Vec3 FrontOf(AntennaArray array)
    {
        if (array.ConeAxis is { } axis && Math.Abs(axis.X) < 0.5)
            return (Vec3.Axis(0) - axis.X * axis).Normalised();
        if (array.MirrorNormal is not { } normal)
            return default;
        double side = Math.Abs(normal.X) > 0.5 ? normal.X : normal.Dot(context.Ap.DirectionTo(context.Site.Area.CentreM).Unit);
        return side < 0 ? -normal : normal;
    }

    private sealed record Setup(PatternTable Pattern, TapWindow Window, SnapshotFit Fit, Vec3 Front, double DopplerStdHz)
    {
        public AngularSpectrum? Spectrum { get; set; }

        public BeamGrid.Output? SpectrumOutput { get; set; }
    }
}
