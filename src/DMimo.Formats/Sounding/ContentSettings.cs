using System.ComponentModel;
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
    [Description("What a snapshot holds. slots: one period for each port, as from the paper's sounder. stream: raw samples for the front end. tones: the response on each tone, port after port.")]
    public Content Content { get; init; }

    [Description("The front end, for content: stream.")]
    public FrontEndSettings FrontEnd { get; init; } = new();
}
