using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Formats.Sounding;

/// <summary>Who starts on a common time mark and runs from a common reference.</summary>
internal enum SharedStart
{
    None,
    Receivers,
    All,
}

/// <summary>How snapshots are made from a radio's stream of samples.</summary>
internal sealed class FrontEndSettings
{
    [Description("The periods of the signal that are averaged in a slot. The frequency offset is removed if there are 2 or more."), Range(1, 4096)]
    public int Averages { get; init; } = 4;

    [Description("The periods of a slot that are thrown away while the switch settles, half at each end."), Range(0, 4096)]
    public int GuardPeriods { get; init; } = 1;

    [Description("Who shares a timed start and a reference: none, the receivers, or all, the sender too. With none, the frame is searched for, which discards the delay.")]
    public SharedStart SharedStart { get; init; }

    [Description("The largest frequency offset between sender and receiver to search for."), Range(0, 1000.0)]
    public double MaxOffsetPpm { get; init; } = 40;

    [Description("Whether to remove the receiver's DC offset, and fill in the tone under it from its neighbours.")]
    public bool RemoveDc { get; init; } = true;
}
