namespace DMimo.Plugins.Calibration;

[Plugin("none", "Leaves snapshots as they are, for data that are already calibrated.")]
internal sealed class NoCalibrationPlugin : Plugin<ICalibrator, NoSettings>, ICalibrator
{
    public override ICalibrator Create(NoSettings settings, StageContext context) => this;

    public bool Calibrate(Snapshot snapshot) => true;
}
