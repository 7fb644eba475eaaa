namespace DMimo;

/// <summary>Samples that are decoded in their AP's lane, beside the other APs, and only if the AP is active.</summary>
/// <param name="envelope">Where and when they were sampled.</param>
public abstract class EncodedSnapshot(Envelope envelope) : ApInput(envelope)
{
    /// <summary>Decodes the samples. The caller disposes of the result. Calls for one AP come one at a time.</summary>
    public abstract Snapshot Decode();
}
