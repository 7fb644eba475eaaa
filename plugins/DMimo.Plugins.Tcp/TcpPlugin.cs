using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using DMimo.Sounding;

namespace DMimo.Plugins.Tcp;

[Plugin("tcp", "Framed snapshots over TCP, from an FPGA, GNU Radio or dmimo serve.")]
internal sealed class TcpPlugin : Plugin<ISource, TcpSettings>
{
    public override ISource Create(TcpSettings settings, StageContext context) => new TcpSource(settings, context);
}

internal sealed class TcpSettings : ContentSettings
{
    [Description("Where the front end listens, as HOST:PORT, for every AP that addresses does not list.")]
    public string Address { get; init; } = "127.0.0.1:8351";

    [Description("The front ends of single APs, by their ids.")]
    public IReadOnlyDictionary<string, string>? Addresses { get; init; }

    [Description("Whether all front ends give the same number to the same instant. If not, each is placed by when its first frame arrives.")]
    public bool SharedNumbering { get; init; } = true;

    [Description("The silence after which a connection is made anew."), Range(0.1, 3600)]
    public double StallTimeoutS { get; init; } = 3;
}
