namespace DMimo;

/// <summary>What a person may change while a run goes on. Safe from any thread.</summary>
public sealed class RunControl
{
    private int _activeAps;

    /// <summary>The most active APs, which replaces the selector's own setting; null leaves that.</summary>
    public int? ActiveAps
    {
        get => Volatile.Read(ref _activeAps) is > 0 and int count ? count : null;
        set => Volatile.Write(ref _activeAps, value ?? 0);
    }
}
