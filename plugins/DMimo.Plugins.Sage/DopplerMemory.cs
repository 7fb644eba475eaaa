using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>A fitted path in SI units, with the covariance between its Doppler shift and (delay, θ, φ).</summary>
internal sealed record FittedPath(Vec3 Geometry, Mat3 Covariance, double DopplerHz, double DopplerVariance, Vec3 DopplerCovariance, Complex V, Complex H, double Snr)
{
    public double DelayS => Geometry.X;

    public Direction Direction => new(Geometry.Y, Geometry.Z);

    /// <summary>The Kalman update by a measurement of the Doppler shift.</summary>
    public FittedPath Given(double dopplerHz, double variance)
    {
        double total = DopplerVariance + variance, surprise = (dopplerHz - DopplerHz) / total, kept = variance / total;
        return this with
        {
            Geometry = Geometry + surprise * DopplerCovariance,
            Covariance = Covariance - Mat3.Outer(DopplerCovariance, DopplerCovariance / total),
            DopplerHz = DopplerHz + surprise * DopplerVariance,
            DopplerVariance = kept * DopplerVariance,
            DopplerCovariance = kept * DopplerCovariance,
        };
    }
}

/// <summary>
/// Measures Doppler against the previous snapshot: from the change of delay, and from the carrier's phase where snapshots are
/// close enough for it to be unambiguous. Within one sweep of a switched array, Doppler and direction look nearly alike, so
/// knowing one corrects the other.
/// </summary>
internal sealed class DopplerMemory
{
    private const double AccelerationStdMPerS2 = 2;
    private const double SameDirectionCosine = 0.97;

    private FittedPath[] _previous = [];
    private double _previousTimeS = double.NegativeInfinity;

    public IEnumerable<FittedPath> Refine(FittedPath[] paths, double timeS, double carrierHz, bool isPhaseCoherent)
    {
        (FittedPath[] previous, double intervalS) = (_previous, timeS - _previousTimeS);
        (_previous, _previousTimeS) = (paths, timeS);
        Vec3[] headings = [.. previous.Select(path => path.Direction.Unit)];
        return intervalS > 0 ? paths.Select(path => Refine(path, previous, headings, intervalS, carrierHz, isPhaseCoherent)) : paths;
    }

    private static FittedPath Refine(FittedPath path, FittedPath[] previous, Vec3[] headings, double intervalS, double carrierHz, bool isPhaseCoherent)
    {
        // A difference gives the mean over the interval, not the value at its end.
        double lagVariance = Math.Pow(AccelerationStdMPerS2 * intervalS / 2 * carrierHz / Physics.LightSpeedMPerS, 2), hzPerS = carrierHz / intervalS;
        Vec3 heading = path.Direction.Unit;
        (int match, double least, double dopplerHz, double variance) = (-1, 9, 0, 0);
        for (int i = 0; i < previous.Length; i++)
        {
            double shiftHz = hzPerS * (previous[i].DelayS - path.DelayS), noise = lagVariance + hzPerS * hzPerS * (previous[i].Covariance.X.X + path.Covariance.X.X);
            double misfit = (shiftHz - path.DopplerHz) * (shiftHz - path.DopplerHz) / (noise + path.DopplerVariance);
            if (misfit < least && heading.Dot(headings[i]) > SameDirectionCosine)
                (match, least, dopplerHz, variance) = (i, misfit, shiftHz, noise);
        }

        if (match < 0)
            return path;
        FittedPath refined = path.Given(dopplerHz, variance), before = previous[match];
        if (!isPhaseCoherent || 6 * Math.Sqrt(refined.DopplerVariance) * intervalS > 1)
            return refined;
        Complex turn = (before.V.Conjugate() * path.V + before.H.Conjugate() * path.H) * ComplexMath.Phasor(-Math.Tau * refined.DopplerHz * intervalS);
        double hzPerRad = 1 / (Math.Tau * intervalS);
        return refined.Given(refined.DopplerHz + hzPerRad * turn.Phase, lagVariance + hzPerRad * hzPerRad * (1 / path.Snr + 1 / before.Snr));
    }
}
