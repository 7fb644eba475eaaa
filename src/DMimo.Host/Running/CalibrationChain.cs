namespace DMimo.Host;

/// <summary>One AP's filters, in the order of the profile. The first that gives the snapshot up ends the chain.</summary>
internal sealed class CalibrationChain(Metered<ICalibrator>[] filters) : ICalibrator
{
    public bool Calibrate(Snapshot snapshot)
    {
        foreach (Metered<ICalibrator> filter in filters)
        {
            if (!filter.Call(snapshot.Envelope.Sequence, snapshot, static (calibrator, snapshot) => calibrator.Calibrate(snapshot)))
                return false;
        }

        return true;
    }
}
