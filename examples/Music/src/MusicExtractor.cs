using System.Numerics;
using DMimo;
using NumFlat;

namespace Music;

/// <summary>MUSIC (Schmidt, 1986) for one AP. The taps around a peak of the delay profile stand in for repeated snapshots.</summary>
internal sealed class MusicExtractor(MusicSettings settings, Manifold manifold, StageContext context) : IPathExtractor
{
    private readonly double _floor = Math.Pow(10, -settings.DynamicRangeDb / 10);

    public PathSet Extract(Snapshot snapshot)
    {
        if (!Taps.Fits(snapshot.Layout))
            throw context.BadSetting("plugin", "MUSIC needs many evenly spaced tones", "Use sage for this source.");
        var taps = new Taps(snapshot);
        IEnumerable<PathEstimate> paths =
            from peak in taps.Peaks(_floor).Take(settings.MaxPeaks)
            from direction in manifold.DirectionsIn(SignalSubspace(taps.CovarianceAround(peak)))
            select PathOf(taps, peak, direction);
        return new(snapshot.Envelope, [.. paths]) { DelayPeriodS = taps.PeriodS };
    }

    private Complex[][] SignalSubspace(Mat<Complex> covariance)
    {
        EigenValueDecompositionComplex evd = covariance.Evd();
        double least = _floor * evd.D.Max();
        return [.. Enumerable.Range(0, evd.D.Count).Where(i => evd.D[i] >= least).Select(i => evd.V.Cols[i].ToArray())];
    }

    private PathEstimate PathOf(Taps taps, int peak, Direction direction)
    {
        double angleVariance = Math.Pow(double.DegreesToRadians(settings.AngleStdDeg), 2);
        return new()
        {
            DelayS = taps.DelayOf(peak) - manifold.OwnDelayS,
            ThetaRad = direction.ThetaRad,
            PhiRad = direction.PhiRad,
            PowerDb = 10 * Math.Log10(taps.Powers[peak]),
            Covariance = Mat3.Diagonal(new(settings.DelayStdS * settings.DelayStdS, angleVariance, angleVariance)),
        };
    }
}
