using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using DMimo.Formats.Sounder;

namespace DMimo.Formats.Sounding;

/// <summary>How far the samples of a snapshot have been processed.</summary>
internal enum Content
{
    Slots,
    Stream,
    Tones,
}

/// <summary>The signal of a source whose samples somebody else's front end made.</summary>
internal class ContentSettings : SounderSettings
{
    [Description("What a snapshot holds. slots: one period for each port, as from the paper's sounder. stream: raw samples for the front end. tones: the response on each tone, port after port, with the bandwidth as sample_rate_hz.")]
    public Content Content { get; init; }

    [Description("For real samples, the frequency in them at which the carrier lies."), Range(1, 1e11)]
    public double? IntermediateHz { get; init; }

    [Description("The front end, for content: stream.")]
    public FrontEndSettings FrontEnd { get; init; } = new();
}
