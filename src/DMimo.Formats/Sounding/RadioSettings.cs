using System.ComponentModel;
using DMimo.Formats.Sounder;

namespace DMimo.Formats.Sounding;

/// <summary>What every radio that streams its samples has.</summary>
internal class RadioSettings : SignalSettings
{
    [Description("The radio of every AP that devices does not list, as dmimo devices prints it.")]
    public string? Device { get; init; }

    [Description("The radios of single APs, by their ids.")]
    public IReadOnlyDictionary<string, string>? Devices { get; init; }

    [Description("How snapshots are made from the samples.")]
    public FrontEndSettings FrontEnd { get; init; } = new();
}
