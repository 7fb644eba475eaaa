using System.Numerics;
using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Bounds;

/// <summary>What one AP can tell about a UE's position over one line-of-sight path. Safe to use from several threads.</summary>
public sealed record ApBound
{
    // Nearer than this, direction means nothing and the far-field model has long failed.
    private const double LeastDistanceM = 1e-3;

    private readonly SignalDescription _signal;
    private readonly Synchronisation _synchronisation;
    private readonly ArrayPattern? _pattern;
    private readonly double _tonesPerGain;
    private readonly double _effectiveBandwidthHz;

    private ApBound(AccessPoint ap, SignalDescription signal, Synchronisation synchronisation, ArrayPattern? pattern, double meanGain)
    {
        Ap = ap;
        _signal = signal;
        _synchronisation = synchronisation;
        if (pattern is not null && signal.Layout is { } layout)
            (_pattern, _tonesPerGain, _effectiveBandwidthHz) = (pattern, layout.ToneCount / meanGain, PathInformation.EffectiveBandwidthHz(layout.FrequenciesHz));
    }

    /// <summary>The AP. Replace it to try the same array in another pose.</summary>
    public AccessPoint Ap { get; init; }

    /// <summary>False if the source gives neither tones for an array nor deviations, so that the AP tells nothing.</summary>
    public bool IsModelled => _pattern is not null || (_signal.DelayStdS ?? _signal.ThetaStdRad ?? _signal.PhiStdRad) is not null;

    /// <summary>Whether the information comes from an array and tones, and so grows with the SNR.</summary>
    public bool DependsOnSnr => _pattern is not null;

    /// <summary>The models of a site's APs.</summary>
    /// <param name="site">The site.</param>
    /// <param name="describe">What each AP receives; see <see cref="ISource.Describe"/>.</param>
    /// <param name="tabulate">Reads the patterns from tables: many times faster, and within about 0.1 %.</param>
    public static IReadOnlyList<ApBound> Of(Site site, Func<AccessPoint, SignalDescription> describe, bool tabulate = false)
    {
        var patterns = new Dictionary<AntennaArray, (ArrayPattern? Pattern, double MeanGain)>();
        return [.. site.Aps.Select(ap =>
        {
            SignalDescription signal = describe(ap);
            (ArrayPattern? Pattern, double MeanGain) entry = default;
            if (ap.Array is { } array && signal.Layout is { } layout && !patterns.TryGetValue(array, out entry))
            {
                double carrierHz = site.CarrierHz ?? layout.FrequenciesHz.Average();
                ArrayPattern pattern = tabulate ? TabulatedPattern.IfSmall(array, carrierHz) : array.At(carrierHz);
                patterns[array] = entry = (pattern, pattern.MeanGain);
            }

            return new ApBound(ap, signal, site.Synchronisation, entry.Pattern, entry.MeanGain);
        })];
    }

    /// <summary>The exact information on a UE.</summary>
    /// <param name="pointM">The UE's position.</param>
    /// <param name="snrDb">The SNR of one tone at an isotropic port 1 m away.</param>
    /// <param name="tiltRad">The angle of the field from the global θ unit vector towards the φ one.</param>
    public PositionInformation At(Vec3 pointM, double snrDb = 0, double tiltRad = 0)
    {
        Sight sight = SightOf(pointM);
        return ToPosition(sight, _pattern is null ? FromDeviations() : PathInformation.Equivalent(_pattern, sight.Local, Weights(sight, snrDb, tiltRad), _effectiveBandwidthHz));
    }

    /// <summary>The mean of the exact information over a distribution of tilts.</summary>
    public PositionInformation At(Vec3 pointM, double snrDb, Tilt tilt)
    {
        // The information is quadratic in (cos β, sin β), whose second moments are those of μ and μ + 90° mixed.
        double share = (1 + tilt.Coherence) / 2;
        return share == 1 ? At(pointM, snrDb, tilt.MeanRad) : share * At(pointM, snrDb, tilt.MeanRad) + (1 - share) * At(pointM, snrDb, tilt.MeanRad + Math.PI / 2);
    }

    /// <summary>The paper's approximation of the same information.</summary>
    public DecoupledInformation Decoupled(Vec3 pointM, double snrDb = 0, double tiltRad = 0)
    {
        Sight sight = SightOf(pointM);
        Mat3 diagonal = _pattern is not null && PathInformation.Full(_pattern, sight.Local, Weights(sight, snrDb, tiltRad), _effectiveBandwidthHz) is var full
            ? Mat3.Diagonal(new(full[0, 0], full[1, 1], full[2, 2]))
            : FromDeviations();
        double distance = _synchronisation == Synchronisation.None ? 0 : diagonal.X.X / Math.Pow(Physics.LightSpeedMPerS, 2);
        return new(distance, diagonal.Z.Z / Math.Pow(sight.DistanceM * Math.Sin(sight.Local.ThetaRad), 2), diagonal.Y.Y / Math.Pow(sight.DistanceM, 2), ToPosition(sight, diagonal));
    }

    /// <summary>The information on the position that follows from one on the path's (τ, θ, φ).</summary>
    internal PositionInformation FromPath(Vec3 pointM, in Mat3 path) => ToPosition(SightOf(pointM), path);

    /// <summary>The SNR of the path over all ports and tones, as a power ratio, or null without an array and tones.</summary>
    public double? PathSnr(Vec3 pointM, double snrDb, double tiltRad)
    {
        if (_pattern is null)
            return null;
        Sight sight = SightOf(pointM);
        (Complex v, Complex h) = Weights(sight, snrDb, tiltRad);
        Span<Complex> response = stackalloc Complex[2 * _pattern.PortCount];
        _pattern.Evaluate(sight.Local, response);
        double snr = 0;
        for (int port = 0; port < _pattern.PortCount; port++)
            snr += (response[port] * v + response[_pattern.PortCount + port] * h).Power();
        return snr;
    }

    private Sight SightOf(Vec3 pointM)
    {
        // At a pole the azimuth's information and its lever both vanish; their ratio is taken just beside it.
        double nearPoleRad = _pattern is TabulatedPattern ? 0.01 : 1e-3;
        Direction local = Ap.DirectionTo(pointM);
        local = local with { ThetaRad = Math.Clamp(local.ThetaRad, nearPoleRad, Math.PI - nearPoleRad) };
        (Vec3 radial, Vec3 theta, Vec3 phi) = local.Frame();
        Vec3 line = pointM - Ap.PositionM;
        double distanceM = line.Length;
        return new(local, Math.Max(distanceM, LeastDistanceM), distanceM > 0 ? line / distanceM : Ap.Orientation * radial, Ap.Orientation * theta, Ap.Orientation * phi);
    }

    private (Complex V, Complex H) Weights(in Sight sight, double snrDb, double tiltRad)
    {
        (_, Vec3 vertical, Vec3 horizontal) = Direction.Of(sight.Radial).Frame();
        Vec3 field = Math.Sqrt(Decibels.ToPower(snrDb) * _tonesPerGain) / sight.DistanceM * (Math.Cos(tiltRad) * vertical + Math.Sin(tiltRad) * horizontal);
        return (field.Dot(sight.Theta), field.Dot(sight.Phi));
    }

    private Mat3 FromDeviations()
    {
        static double Precision(double? deviation) => deviation is { } value ? 1 / (value * value) : 0;
        return Mat3.Diagonal(new(Precision(_signal.DelayStdS), Precision(_signal.ThetaStdRad), Precision(_signal.PhiStdRad)));
    }

    // The chain rule, J·F·Jᵀ, straight into the global frame.
    private PositionInformation ToPosition(in Sight sight, in Mat3 path)
    {
        var gradients = new Mat3(default, sight.Theta / sight.DistanceM, sight.Phi / (sight.DistanceM * Math.Sin(sight.Local.ThetaRad)));
        double rangePrecision = path.X.X / (Physics.LightSpeedMPerS * Physics.LightSpeedMPerS);
        return new PositionInformation(gradients.Transposed().Sandwich(path)) + PositionInformation.OfRange(sight.Radial, rangePrecision, _synchronisation);
    }

    private readonly record struct Sight(Direction Local, double DistanceM, Vec3 Radial, Vec3 Theta, Vec3 Phi);
}
