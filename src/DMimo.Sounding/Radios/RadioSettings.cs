using System.ComponentModel;

namespace DMimo.Sounding;

/// <summary>What every radio that streams its samples has.</summary>
public class RadioSettings : SignalSettings
{
    /// <summary>The radio of every AP that devices does not list, as dmimo devices prints it.</summary>
    [Description("The radio of every AP that devices does not list, as dmimo devices prints it.")]
    public string? Device { get; init; }

    /// <summary>The radios of single APs, by their ids.</summary>
    [Description("The radios of single APs, by their ids.")]
    public IReadOnlyDictionary<string, string>? Devices { get; init; }

    /// <summary>How snapshots are made from the samples.</summary>
    [Description("How snapshots are made from the samples.")]
    public FrontEndSettings FrontEnd { get; init; } = new();
}
