using System.Net;
using DMimo.Formats.Text;
using DMimo.Sounding;

namespace DMimo.Plugins.Tcp;

internal sealed class TcpSource(TcpSettings settings, StageContext context) : SoundingSource(SoundingPlan.For(settings, context), context), ILiveSource
{
    public IReadOnlyList<IReceiver> CreateReceivers() => [.. ByDevice(settings.Address, "address", settings.Addresses, "addresses").Select(device =>
    {
        RequireOwnChannels(device.Aps);
        return new TcpReceiver(device.Name!, EndPointOf(device.Name!, device.Key), device.Aps, settings, Context);
    })];

    private DnsEndPoint EndPointOf(string address, string key) =>
        Uri.TryCreate($"tcp://{address}", UriKind.Absolute, out Uri? uri) && uri is { PathAndQuery: "/", UserInfo: "", Host.Length: > 0, Port: not 0 }
            ? new(uri.DnsSafeHost, uri.Port > 0 ? uri.Port : TcpFrame.DefaultPort)
            : throw Context.BadSetting(key, $"{Spelling.Quote(address)} is not an address", $"Write it like 127.0.0.1:{TcpFrame.DefaultPort}.");
}
