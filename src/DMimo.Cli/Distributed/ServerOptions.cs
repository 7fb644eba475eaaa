using System.CommandLine;

namespace DMimo.Cli;

/// <summary>The options of every command that talks to a NATS server.</summary>
internal sealed class ServerOptions(Command command, bool isRequired = true)
{
    private readonly Option<string> _url = command.With(new Option<string>("--nats", "--server")
    {
        Description = "The NATS server, such as nats://HOST:4222. Credentials come from NATS_CREDS and the like.",
        HelpName = "URL",
        Required = isRequired,
    });

    private readonly Option<string> _campaign = command.AddText("--campaign", "NAME", "Keeps runs on one server apart. [default: default]");
    private readonly Option<string> _transport = command.AddText("--transport", "NAME", "The plugin that talks to the server. [default: nats]");

    public TransportSettings? SettingsOf(ParseResult parsed) => (parsed.GetValue(_url), parsed.GetValue(_campaign)) switch
    {
        (null, _) when parsed.GetValue(_transport) is not null =>
            throw new InputException(_transport.Name, "a transport needs a server", "Add --server URL."),
        (null, null) => null,
        (null, _) => throw new InputException(_campaign.Name, "a campaign is on a server", $"Add {_url.Name} URL."),
        (_, "") => throw new InputException(_campaign.Name, "the name is empty", "Give a name, or leave the option out."),
        var (url, campaign) => new() { Url = url, Campaign = campaign ?? "default", Plugin = parsed.GetValue(_transport) },
    };
}
