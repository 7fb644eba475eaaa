using System.ComponentModel;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using DMimo.Formats.Text;

namespace DMimo.Plugins.JsonLines;

[Plugin("json-lines", "Passes each step's tracks on as a line of JSON, on standard output or over UDP.")]
internal sealed class JsonLinesPlugin : Plugin<ISink, JsonLinesSettings>
{
    public override ISink Create(JsonLinesSettings settings, StageContext context) =>
        settings.Udp is { } target ? new UdpSink(Resolve(target, context), context.Warn) : new StreamSink(Console.OpenStandardOutput());

    private static IPEndPoint Resolve(string target, StageContext context)
    {
        int colon = target.LastIndexOf(':');
        string host = target[..Math.Max(colon, 0)];
        if (host.Length == 0 || (host.Contains(':') && host is not ['[', .., ']']) || !ushort.TryParse(target.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out ushort port) || port == 0)
            throw context.BadSetting("udp", $"{Spelling.Quote(target)} is not a host and a port from 1 to 65535", "Write it like 127.0.0.1:9000 or [::1]:9000.");
        try
        {
            // A listener on a name such as localhost is far more often on IPv4.
            IPAddress[] addresses = Dns.GetHostAddresses(host);
            return new(Array.Find(addresses, address => address.AddressFamily == AddressFamily.InterNetwork) ?? addresses.FirstOrDefault() ?? throw new SocketException((int)SocketError.HostNotFound), port);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw context.BadSetting("udp", $"{Spelling.Quote(host)} is not a host that can be sent to", "Give the receiver's name or IP address.");
        }
    }
}

internal sealed class JsonLinesSettings
{
    [Description("HOST:PORT, to send each line as a UDP datagram. By default the lines go to standard output.")]
    public string? Udp { get; init; }
}
