using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Sounding;

/// <summary>How far the samples of a snapshot have been processed.</summary>
public enum SnapshotContent
{
    /// <summary>One period of the signal for each port.</summary>
    Slots,

    /// <summary>Raw samples, for the front end.</summary>
    Stream,

    /// <summary>The response on each tone, port after port.</summary>
    Tones,
}

/// <summary>The signal of a source whose samples somebody else's front end made.</summary>
public class ContentSettings : SounderSettings
{
    /// <summary>What a snapshot holds.</summary>
    [Description("What a snapshot holds. slots: one period for each port, as from the paper's sounder. stream: raw samples for the front end. tones: the response on each tone, port after port, with the bandwidth as sample_rate_hz.")]
    public SnapshotContent Content { get; init; }

    /// <summary>For real samples, the frequency in them at which the carrier lies.</summary>
    [Description("For real samples, the frequency in them at which the carrier lies."), Range(1, 1e11)]
    public double? IntermediateHz { get; init; }

    /// <summary>The front end, for content: stream.</summary>
    [Description("The front end, for content: stream.")]
    public FrontEndSettings FrontEnd { get; init; } = new();
}
