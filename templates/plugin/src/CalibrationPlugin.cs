using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Numerics;

namespace Your_Plugin;

using DMimo;

[Plugin("plugin-name", "Takes a known cable delay out of every snapshot.")]
public sealed class CalibrationPlugin : Plugin<ICalibrator, CalibrationSettings>
{
    // Called once for each AP, which is context.Ap.
    public override ICalibrator Create(CalibrationSettings settings, StageContext context) => new CableCalibrator(settings);
}

public sealed class CalibrationSettings
{
    [Description("The delay of the cables and receivers."), Range(0, 1e-6)]
    public double DelayS { get; init; }
}

internal sealed class CableCalibrator(CalibrationSettings settings) : ICalibrator
{
    // The snapshot is only lent: change it in place, and do not keep it.
    public bool Calibrate(Snapshot snapshot)
    {
        for (int tone = 0; tone < snapshot.Layout.ToneCount; tone++)
        {
            Complex advance = Complex.FromPolarCoordinates(1, Math.Tau * snapshot.Layout.FrequenciesHz[tone] * settings.DelayS);
            for (int port = 0; port < snapshot.Layout.PortCount; port++)
                snapshot[port, tone] *= advance;
        }

        return true;
    }
}
