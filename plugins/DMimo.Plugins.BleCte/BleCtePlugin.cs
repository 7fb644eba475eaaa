using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.BleCte;

[Plugin("ble-cte", "Bluetooth direction-finding IQ reports: a folder with a file of JSON lines for each AP.")]
internal sealed class BleCtePlugin : Plugin<ISource, BleCteSettings>
{
    public override ISource Create(BleCteSettings settings, StageContext context)
    {
        foreach (AccessPoint ap in context.Site.Aps)
        {
            AntennaArray array = ap.Array ?? throw context.BadSetting($".aps.{ap.Index}", $"AP '{ap.Id}' has no array, and this source needs one", "Add array: with a name from the arrays section.");
            if (settings.SwitchPeriod is { } period && period != array.PortCount && period != array.PortCount + 1)
                throw context.BadSetting("switch_period", $"a round has {period} slots, but {array.Origin} has {array.PortCount} ports", "A round is every port once, and perhaps the reference antenna; correct the array or switch_period.");
        }

        if (context.Site.Synchronisation != Synchronisation.None)
            throw context.BadSetting(".synchronisation", "a Bluetooth packet has a direction and no delay", "Set synchronisation: none.");
        return new BleCteSource(settings, context);
    }
}

internal sealed class BleCteSettings
{
    [Description("The samples of the reference antenna, 1 µs apart, that start a report."), Range(4, 64)]
    public int ReferenceSamples { get; init; } = 8;

    [Description("The time between the later samples: 2 µs or 4 µs in the standard. By default 2 µs, unless the log shows 4 µs.")]
    [Range(1e-7, 1e-4)]
    public double? SamplePeriodS { get; init; }

    [Description("The time between a tag's packets. With it, times come from the sequence and not from dates, which a log may lack.")]
    [Range(1e-4, 100)]
    public double? PacketIntervalS { get; init; }

    [Description("The samples after which the switch repeats. By default, the ports of the AP's array."), Range(2, 4096)]
    public int? SwitchPeriod { get; init; }

    [Description("Whether a sample is I − jQ.")]
    public bool Conjugate { get; init; }

    [Description("A packet whose rounds correlate less than this is corrupt."), Range(0, 1.0)]
    public double LeastCorrelation { get; init; } = 0.95;
}
