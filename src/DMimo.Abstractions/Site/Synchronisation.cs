namespace DMimo;

/// <summary>Which clocks agree.</summary>
public enum Synchronisation
{
    /// <summary>The UE and the APs share a clock, so a delay is a range.</summary>
    Ue,

    /// <summary>Only the APs share a clock, so a UE's delays have one unknown offset in each step.</summary>
    Aps,

    /// <summary>No clock is shared, so only directions locate a UE.</summary>
    None,
}
