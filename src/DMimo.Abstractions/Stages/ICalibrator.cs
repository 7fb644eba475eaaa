namespace DMimo;

/// <summary>Removes the hardware's response. Each AP has its own instance, called one step at a time.</summary>
public interface ICalibrator
{
    /// <summary>Corrects the snapshot in place. False leaves the AP out of this step.</summary>
    bool Calibrate(Snapshot snapshot);
}
