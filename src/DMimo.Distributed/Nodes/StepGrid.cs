namespace DMimo.Distributed;

/// <summary>
/// Gives a node's snapshots their steps in the campaign. The clock places the first, and the rest follow by counting, so that a
/// snapshot that is held up keeps its step. Only a lasting disagreement between the count and the clock moves them.
/// </summary>
internal sealed class StepGrid(DateTimeOffset epoch, double rateHz, WarningHandler warn)
{
    private const double MostSlipSteps = 0.75;
    private const int Patience = 20;

    private long? _offset;
    private int _disagreements;
    private double _firstDisagreement;
    private long _latest = -1;

    /// <summary>The step of a snapshot, or null if that is before the campaign's first or has been given out.</summary>
    public long? Place(long ownSequence, DateTimeOffset sampled)
    {
        double offset = (sampled - epoch).TotalSeconds * rateHz - ownSequence;
        _offset ??= (long)Math.Round(offset);
        _disagreements = Math.Abs(offset - _offset.Value) > MostSlipSteps ? _disagreements + 1 : 0;

        // Snapshots that have waited, as after a pause, come in a burst: each is almost a step less late than the one before.
        if (_disagreements == 1 || (_disagreements > 1 && _firstDisagreement - offset > Patience / 4.0))
            (_disagreements, _firstDisagreement) = (1, offset);
        if (_disagreements == Patience)
        {
            warn(
                "trigger-slipped",
                "The snapshots have slipped against the clock, and are placed anew. Lock the trigger and the computer's clock to the same time.");
            (_offset, _disagreements) = ((long)Math.Round(offset), 0);
        }

        return ownSequence + _offset > _latest ? _latest = ownSequence + _offset.Value : null;
    }
}
