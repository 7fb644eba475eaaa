using System.Numerics;
using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Studies;

internal static class PortSurvey
{
    /// <summary>Each port's polarisation at the boresight, and its phase centre from how its phase turns across the main lobe.</summary>
    public static IdealPort[] NearestIdeal(ArrayPattern pattern, double frequencyHz)
    {
        int ports = pattern.PortCount;
        Complex[] response = new Complex[2 * ports], byTheta = new Complex[2 * ports], byPhi = new Complex[2 * ports];
        var sums = new (double Power, double Across, double Up)[2 * ports];
        for (int i = 0; i < 25; i++)
        {
            var direction = new Direction(Math.PI / 2 + 0.25 * (i / 5 - 2), 0.25 * (i % 5 - 2));
            pattern.Evaluate(direction, response, byTheta, byPhi);
            (_, Vec3 theta, Vec3 phi) = direction.Frame();
            for (int k = 0; k < sums.Length; k++)
            {
                double across = (response[k].Conjugate() * byPhi[k]).Imaginary / (Math.Sin(direction.ThetaRad) * phi.Y), up = (response[k].Conjugate() * byTheta[k]).Imaginary / theta.Z;
                sums[k] = (sums[k].Power + response[k].Power(), sums[k].Across + across, sums[k].Up + up);
            }
        }

        return [.. Enumerable.Range(0, ports).Select(port =>
        {
            bool isVertical = sums[port].Power >= sums[ports + port].Power;
            (double power, double across, double up) = sums[isVertical ? port : ports + port];
            return new IdealPort(Physics.LightSpeedMPerS / (Math.Tau * frequencyHz * (power + 1e-300)) * new Vec3(0, across, up), isVertical ? Polarisation.V : Polarisation.H);
        })];
    }
}
