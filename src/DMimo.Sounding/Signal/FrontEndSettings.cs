using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Sounding;

/// <summary>Who starts on a common time mark and runs from a common reference.</summary>
public enum SharedStart
{
    /// <summary>Nobody. The frame is searched for, which discards the delay.</summary>
    None,

    /// <summary>The receivers, so that differences of delay hold.</summary>
    Receivers,

    /// <summary>The receivers and the sender, so that a delay is a range.</summary>
    All,
}

/// <summary>How snapshots are made from a radio's stream of samples.</summary>
public sealed class FrontEndSettings
{
    /// <summary>The periods of the signal that are averaged in a slot.</summary>
    [Description("The periods of the signal that are averaged in a slot. The frequency offset is removed if there are 2 or more."), Range(1, 4096)]
    public int Averages { get; init; } = 4;

    /// <summary>The periods of a slot that are thrown away while the switch settles, half at each end.</summary>
    [Description("The periods of a slot that are thrown away while the switch settles, half at each end."), Range(0, 4096)]
    public int GuardPeriods { get; init; } = 1;

    /// <summary>Who shares a timed start and a reference: none, the receivers, or all, the sender too.</summary>
    [Description("Who shares a timed start and a reference: none, the receivers, or all, the sender too. With none, the frame is searched for, which discards the delay.")]
    public SharedStart SharedStart { get; init; }

    /// <summary>The largest frequency offset between sender and receiver to search for.</summary>
    [Description("The largest frequency offset between sender and receiver to search for."), Range(0, 1000.0)]
    public double MaxOffsetPpm { get; init; } = 40;

    /// <summary>Whether to remove the receiver's DC offset, and fill in the tone under it from its neighbours.</summary>
    [Description("Whether to remove the receiver's DC offset, and fill in the tone under it from its neighbours.")]
    public bool RemoveDc { get; init; } = true;
}
