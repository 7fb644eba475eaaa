using DMimo.Bounds;
using DMimo.Dsp;
using DMimo.Geometry;
using DMimo.Reporting;

namespace DMimo.Plugins.Report;

/// <summary>The position error bound at the tracks and over the floor, with the SNR or the deviations that the APs measured.</summary>
internal sealed class MeasuredBounds
{
    private const double SameUeM = 1;
    private const int MostTracks = 16;

    // The UE's tilt is not known, and this one favours neither polarisation.
    private const double TiltRad = Math.PI / 4;

    private readonly Site _site;
    private readonly FreeSpace _space;
    private readonly IReadOnlyList<ApBound> _models;
    private readonly List<PathEstimate>[] _directPaths;
    private readonly List<double> _snrsDb = [];
    private readonly List<double> _heightsM = [];

    public MeasuredBounds(Site site, IReadOnlyList<ApBound> models, IReadOnlyList<StepResult> steps)
    {
        (_site, _space, _models) = (site, new(site.Area), models);
        _directPaths = [.. site.Aps.Select(_ => new List<PathEstimate>())];
        foreach (StepResult step in steps)
        {
            foreach (Track track in step.Tracks.Take(MostTracks))
                AtTracks.Add(new(step.TimeS, track.Label, PebAt(track.Position.MeanM, step.Proxies)));
        }
    }

    public List<BoundSample> AtTracks { get; } = [];

    /// <summary>The bound at the tracks' median height with every AP in line of sight, or null if nothing gives it a scale.</summary>
    public BoundMap? Map()
    {
        (Area area, double snrDb) = (_site.Area, _snrsDb.ToArray().Quantile(0.5));
        ApBound[] models = [.. _models.Select(model => model.DependsOnSnr && double.IsFinite(snrDb) ? model : Typical(model)).OfType<ApBound>()];
        if (models.Length == 0 || area.FreeAxes.X * area.FreeAxes.Y == 0)
            return null;
        double spacingM = Math.Sqrt(area.SizeM.X * area.SizeM.Y / Math.Clamp(4000 / models.Length, 150, 800));
        int columns = (int)Math.Clamp(area.SizeM.X / spacingM + 1, 2, 100), rows = (int)Math.Clamp(area.SizeM.Y / spacingM + 1, 2, 100);
        double heightM = _heightsM.Count > 0 ? _heightsM.ToArray().Quantile(0.5) : area.CentreM.Z;
        double[] pebM = new double[rows * columns];
        Parallel.For(0, pebM.Length, i =>
        {
            Vec3 pointM = area.At(new(i % columns / (columns - 1.0), i / columns / (rows - 1.0), 0)) with { Z = heightM };
            PositionInformation sum = default;
            foreach (ApBound model in models)
                sum += model.At(pointM, snrDb, TiltRad);
            pebM[i] = PebOf(sum);
        });
        return new(heightM, snrDb, columns, pebM);
    }

    private static double Deviation(double? value, double variance) => value is not null && variance > 0 ? Math.Sqrt(variance) : double.NaN;

    private double PebAt(Vec3 pointM, IReadOnlyList<ProxyMeasurement> proxies)
    {
        _heightsM.Add(pointM.Z);
        ProxyMeasurement? nearest = null;
        double leastM = SameUeM;
        foreach (ProxyMeasurement proxy in proxies)
        {
            if ((proxy.Position.MeanM - pointM).Length is var distanceM && distanceM < leastM)
                (nearest, leastM) = (proxy, distanceM);
        }

        PositionInformation sum = default;
        foreach ((AccessPoint ap, Measurement measurement) in nearest?.Support ?? [])
            sum += InformationOf(ap, measurement.Path, pointM);
        return PebOf(sum);
    }

    private PositionInformation InformationOf(AccessPoint ap, PathEstimate path, Vec3 pointM)
    {
        _directPaths[ap.Index].Add(path);
        if (path.SnrDb is not { } measuredDb || _models[ap.Index].PathSnr(pointM, 0, TiltRad) is not (> 0 and double gain))
            return FromDeviations(ap, [path]).At(pointM);
        _snrsDb.Add(measuredDb - Decibels.FromPower(gain));
        return _models[ap.Index].At(pointM, _snrsDb[^1], TiltRad);
    }

    private ApBound? Typical(ApBound model) =>
        _directPaths[model.Ap.Index] is { Count: > 0 } paths ? FromDeviations(model.Ap, paths) : model is { IsModelled: true, DependsOnSnr: false } ? model : null;

    private ApBound FromDeviations(AccessPoint ap, IReadOnlyList<PathEstimate> paths)
    {
        double? Median(Func<PathEstimate, double> deviation) => paths.Column(deviation).Quantile(0.5) is > 0 and double median ? median : null;
        var signal = new SignalDescription
        {
            DelayStdS = Median(path => Deviation(path.DelayS, path.Covariance.X.X)),
            ThetaStdRad = Median(path => Deviation(path.ThetaRad, path.Covariance.Y.Y)),
            PhiStdRad = Median(path => Deviation(path.PhiRad, path.Covariance.Z.Z)),
        };
        return ApBound.Of(_site with { Aps = [ap] }, _ => signal)[0];
    }

    // Rounding leaves a singular matrix with a huge bound instead of an infinite one.
    private double PebOf(in PositionInformation information) =>
        Math.Sqrt(_space.TraceOfInverse(information.Equivalent)) is > 0 and var pebM && pebM < 10 * _site.Area.SizeM.Length ? pebM : double.NaN;
}
