using DMimo.Bounds;
using DMimo.Dsp;

namespace DMimo.Plugins.Selection;

/// <summary>
/// What each AP would measure of each UE now. The site's SNR is a running mean over all lines of sight. Each link keeps how
/// far it was last seen from that, blocked or not, and forgets it in the time that people take to walk on.
/// </summary>
internal sealed class LinkBudget(Site site, IReadOnlyList<ApBound> bounds)
{
    private const double MemoryS = 2;
    private const double BlockedDb = -25;
    private const double SameUeM = 1;

    // The UE's tilt is not known, and this one favours neither polarisation.
    private const double TiltRad = Math.PI / 4;

    // Survey and pattern errors do not fall with the noise, so a very strong path is worth no more than this.
    private const double MostUsefulSnr = 1000;

    private readonly Dictionary<(int Ap, int Label), (double TimeS, double OffsetDb)> _links = [];
    private readonly ApBound[] _bounds = [.. bounds];
    private double _siteSnrDb = 10;
    private int _snrSamples;
    private double _timeS;

    public PositionInformation Information(AccessPoint ap, Track track)
    {
        ApBound bound = _bounds[ap.Index];
        Vec3 pointM = track.Position.MeanM;
        double offsetDb = OffsetDb(ap.Index, track.Label);
        if (bound.PathSnr(pointM, _siteSnrDb + offsetDb, TiltRad) is not { } snr)
            return Decibels.ToPower(offsetDb) * bound.At(pointM);
        return 1 / (1 + snr / MostUsefulSnr) * bound.At(pointM, _siteSnrDb + offsetDb, TiltRad);
    }

    public void Observe(StepResult step)
    {
        _timeS = step.TimeS;
        NoteDeviations(step);
        foreach (Track track in step.Tracks)
        {
            ProxyMeasurement? proxy = step.Proxies.MinBy(proxy => (proxy.Position.MeanM - track.Position.MeanM).Length);
            proxy = proxy is not null && (proxy.Position.MeanM - track.Position.MeanM).Length < SameUeM ? proxy : null;
            foreach (AccessPoint ap in step.SelectedAps)
            {
                Measurement? direct = proxy?.Support.FirstOrDefault(support => support.Ap.Index == ap.Index).Measurement;
                double seenDb = direct is null ? BlockedDb : ObserveSnr(ap, direct.Path, track.Position.MeanM);
                _links[(ap.Index, track.Label)] = (_timeS, (OffsetDb(ap.Index, track.Label) + seenDb) / 2);
            }
        }

        foreach ((int, int) stale in _links.Where(link => _timeS - link.Value.TimeS > 10 * MemoryS).Select(link => link.Key).ToArray())
            _links.Remove(stale);
    }

    private double OffsetDb(int ap, int label) => _links.TryGetValue((ap, label), out (double TimeS, double OffsetDb) link) ? link.OffsetDb * Math.Exp((link.TimeS - _timeS) / MemoryS) : 0;

    private double ObserveSnr(AccessPoint ap, PathEstimate path, Vec3 pointM)
    {
        if (path.SnrDb is not { } measuredDb || _bounds[ap.Index].PathSnr(pointM, 0, TiltRad) is not (> 0 and double gain))
            return 0;
        double snrDb = measuredDb - Decibels.FromPower(gain);
        _snrSamples = Math.Min(_snrSamples + 1, 200);
        _siteSnrDb += (snrDb - _siteSnrDb) / _snrSamples;
        return snrDb - _siteSnrDb;
    }

    // Without an array and tones, an AP's information is that of the deviations of what it measures.
    private void NoteDeviations(StepResult step)
    {
        foreach (ApReport report in step.Reports.Where(report => !_bounds[report.Ap.Index].DependsOnSnr))
        {
            if (report.Measurements.MaxBy(measurement => measurement.DirectOdds)?.Path is not { } path)
                continue;
            static double? Deviation(double? value, double variance) => value is not null && variance > 0 ? Math.Sqrt(variance) : null;
            var signal = new SignalDescription
            {
                DelayStdS = Deviation(path.DelayS, path.Covariance.X.X),
                ThetaStdRad = Deviation(path.ThetaRad, path.Covariance.Y.Y),
                PhiStdRad = Deviation(path.PhiRad, path.Covariance.Z.Z),
            };

            // An AP that has not been heard yet is taken to be like this one.
            foreach (AccessPoint ap in _bounds[report.Ap.Index].IsModelled ? [report.Ap] : site.Aps.Where(other => !_bounds[other.Index].IsModelled).ToArray())
                _bounds[ap.Index] = ApBound.Of(site with { Aps = [ap] }, _ => signal)[0];
        }
    }
}
