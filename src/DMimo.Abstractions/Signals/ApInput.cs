namespace DMimo;

/// <summary>
/// What a source delivers for one AP and step: a <see cref="Snapshot"/>, an <see cref="EncodedSnapshot"/> or a <see cref="PathSet"/>.
/// The host disposes of it once the AP's lane is done with it.
/// </summary>
public abstract class ApInput : IDisposable
{
    private protected ApInput(Envelope envelope) => Envelope = envelope;

    /// <summary>Where and when it was sampled.</summary>
    public Envelope Envelope { get; }

    /// <summary>Plugins' own data. The host carries a snapshot's over to the paths that are found in it.</summary>
    public Attachments Attachments { get; set; } = Attachments.None;

    /// <summary>Gives back pooled buffers.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>Gives back pooled buffers. May be called more than once.</summary>
    protected virtual void Release()
    {
    }
}
