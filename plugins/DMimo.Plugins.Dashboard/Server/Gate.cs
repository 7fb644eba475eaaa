using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using DMimo.Formats.Text;
using Microsoft.AspNetCore.Http;

namespace DMimo.Plugins.Dashboard;

internal sealed record Refusal(int Status, string Reason);

/// <summary>
/// Decides who gets in. Host keeps out a page whose own name was pointed at this machine, Origin keeps out any other
/// page in the user's browser, and the token keeps out other machines.
/// </summary>
internal sealed class Gate
{
    private const int LeastTokenLength = 16;
    private const int MostTokenLength = 512;

    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase) { "localhost" };

    private Gate(string? token, IEnumerable<string> hosts)
    {
        Token = token;
        if (token is not null)
            _names.UnionWith([.. hosts, Dns.GetHostName(), Environment.MachineName, Environment.MachineName + ".local"]);
    }

    /// <summary>Null if none is needed.</summary>
    public string? Token { get; }

    public static Gate For(IPAddress address, DashboardSettings settings) => new(
        settings.TokenFile is { } file ? ReadToken(file) : IPAddress.IsLoopback(address) && settings.Hosts.Count == 0 ? null : Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(18)),
        settings.Hosts);

    public Refusal? Check(HttpRequest request)
    {
        // The port is left open, since a tunnel may change it.
        string host = request.Headers.Host.ToString(), name = new HostString(host).Host;
        if (!(IPAddress.TryParse(name, out IPAddress? literal) ? Token is not null || IPAddress.IsLoopback(literal) : _names.Contains(name)))
            return new(StatusCodes.Status403Forbidden, "The live view does not answer to this host name. Open the address that dmimo printed, or add the name to the dashboard's hosts.");
        if (request.Headers.Origin is { Count: > 0 } origin && !Same(origin, $"http://{host}") && !Same(origin, $"https://{host}"))
            return new(StatusCodes.Status403Forbidden, "The live view does not answer to other pages.");
        if (Token is not null && !CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(request.Query["token"].ToString()), Encoding.UTF8.GetBytes(Token)))
            return new(StatusCodes.Status401Unauthorized, "The live view needs its token. Open the address that dmimo printed, with ?token= and the token at its end.");
        return null;
    }

    private static bool Same(string? a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    private static string ReadToken(string path)
    {
        using StreamReader reader = TextFile.Open(path);
        char[] start = new char[2 * MostTokenLength];
        string token = new string(start, 0, reader.ReadBlock(start)).Trim();
        return token.Length is >= LeastTokenLength and <= MostTokenLength && token.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '.' or '~')
            ? token
            : throw new InputException(path, $"a token is one line of {LeastTokenLength} to {MostTokenLength} letters, digits, '-', '_', '.' or '~'", "Make one with: openssl rand -hex 16");
    }
}
