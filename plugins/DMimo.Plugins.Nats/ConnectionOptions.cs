using NATS.Client.Core;
using NATS.NKeys;

namespace DMimo.Plugins.Nats;

/// <summary>Reads the server's URL, and the variables that NATS's own command-line tool takes credentials and certificates from.</summary>
internal static class ConnectionOptions
{
    private const string UserSeed = "SU";

    /// <summary>The options. Their URL holds no secret, so it may be shown.</summary>
    public static NatsOpts Of(string urls, Func<string, string?> environment)
    {
        string? Variable(string name) => environment(name) is { Length: > 0 } value ? value : null;

        // Neither the value nor the content is repeated in an error, since both may be secret.
        string? FileOf(string name, string kind, string mark) => Variable(name) is not { } path ? null
            : !File.Exists(path) ? throw new InputException(name, "it names no file", "Set it to the path of the file, not to what is in it.")
            : File.ReadLines(path).Any(line => line.TrimStart().StartsWith(mark, StringComparison.Ordinal)) ? path
            : throw new InputException(name, $"its file is not {kind}", $"Name one that has a line which starts with {mark}.");

        Uri[] servers = [.. urls.Split(',', StringSplitOptions.TrimEntries).Select(Parse)];
        var auth = new NatsAuthOpts
        {
            CredsFile = FileOf("NATS_CREDS", "a file of credentials", "-----BEGIN NATS USER JWT"),
            Username = Variable("NATS_USER"),
            Password = Variable("NATS_PASSWORD"),
            Token = Variable("NATS_TOKEN"),
        };
        auth = FileOf("NATS_NKEY", "a user's seed", UserSeed) is { } seedFile ? WithSeed(auth, seedFile) : auth;
        auth = servers.FirstOrDefault(server => server.UserInfo.Length > 0)?.UserInfo.Split(':', 2) switch
        {
            [var token] => auth with { Token = Uri.UnescapeDataString(token) },
            [var user, var password] => auth with { Username = Uri.UnescapeDataString(user), Password = Uri.UnescapeDataString(password) },
            _ => auth,
        };
        string? PemOf(string name) => FileOf(name, "in PEM form", "-----BEGIN");
        var tls = new NatsTlsOpts { CaFile = PemOf("NATS_CA"), CertFile = PemOf("NATS_CERT"), KeyFile = PemOf("NATS_KEY") };
        if ((tls.CertFile is null) != (tls.KeyFile is null))
            throw new InputException(tls.CertFile is null ? "NATS_KEY" : "NATS_CERT", "a certificate and its key go together", "Set both NATS_CERT and NATS_KEY.");
        return new()
        {
            Url = string.Join(',', servers.Select(server => $"{server.Scheme}://{server.Authority}{server.AbsolutePath.TrimEnd('/')}")),
            Name = "dmimo",
            AuthOpts = auth,
            TlsOpts = tls.CaFile is null && tls.CertFile is null ? tls : tls with { Mode = TlsMode.Require },
            ConnectTimeout = TimeSpan.FromSeconds(10),
            ReconnectWaitMin = TimeSpan.FromSeconds(0.1),
            ReconnectWaitMax = TimeSpan.FromSeconds(1),
            PingInterval = TimeSpan.FromSeconds(5),
        };
    }

    // NATS.Net wants the public key in the file too, and NATS's tools write only the seed.
    private static NatsAuthOpts WithSeed(NatsAuthOpts auth, string file)
    {
        string seed = File.ReadLines(file).Select(line => line.Trim()).First(line => line.StartsWith(UserSeed, StringComparison.Ordinal));
        try
        {
            using var keys = KeyPair.FromSeed(seed);
            return auth with { Seed = seed, NKey = keys.GetPublicKey() };
        }
        catch (Exception error) when (error is NKeysException or ArgumentException)
        {
            throw new InputException("NATS_NKEY", "the seed in its file is damaged", "Copy the file again.");
        }
    }

    // The text is not repeated in the error, since it may hold a password.
    private static Uri Parse(string url) =>
        Uri.TryCreate(url.Contains("://", StringComparison.Ordinal) ? url : $"nats://{url}", UriKind.Absolute, out Uri? server)
        && server is { Host.Length: > 0, Query: "", Fragment: "" } and ({ Scheme: "nats" or "tls", AbsolutePath: "" or "/" } or { Scheme: "ws" or "wss" })
            ? server
            : throw new InputException("--nats", "this is not the URL of a NATS server", "Write it like nats://HOST:4222 or tls://HOST:4222.");
}
