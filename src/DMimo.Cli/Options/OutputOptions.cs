using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

/// <summary>The options that switch on a sink.</summary>
internal sealed class OutputOptions(Command command)
{
    private const string Dashboard = "dashboard";
    private const string JsonLines = "json-lines";

    private readonly Option<bool> _dashboard = command.AddFlag("--dashboard", "Serves a live view for a web browser. For a replay, add --pace.");
    private readonly Option<string> _port = command.AddText("--dashboard-port", "PORT", "The live view's port; 0 takes a free one. [default: 8350]");
    private readonly Option<string> _address = command.AddText("--dashboard-address", "IP", "Where the live view listens. Any address but loopback needs a token. [default: 127.0.0.1]");
    private readonly Option<string> _tokenFile = command.AddText("--dashboard-token-file", "FILE", "A file with the live view's token, instead of a new one for each run.");
    private readonly Option<bool> _jsonLines = command.AddFlag("--json-lines", "Writes each step's tracks to standard output as a line of JSON.");
    private readonly Option<string[]> _udp = command.With(new Option<string[]>("--udp") { Description = "Sends the same lines as UDP datagrams. May be repeated.", HelpName = "HOST:PORT" });
    private readonly Option<bool> _noReport = command.AddFlag("--no-report", "Writes no report.html.");
    private readonly Option<string[]> _sinks = command.With(new Option<string[]>("--sink") { Description = "Adds a sink plugin with its default settings. May be repeated.", HelpName = "NAME" });

    public ProfileDraft Apply(ParseResult parsed, ProfileDraft draft)
    {
        draft = (parsed.GetValue(_sinks) ?? []).Aggregate(draft, (changed, sink) => changed.WithSink(sink, _sinks.Name));
        if (parsed.GetValue(_noReport))
            draft = WithSetting(draft, "report", "enabled", "false", _noReport.Name);
        return WithDashboard(parsed, WithJsonLines(parsed, draft));
    }

    private static bool IsSink(Node sink, string plugin) => Mapping.Same((((sink as Mapping)?["plugin"] ?? sink) as Scalar)?.Text, plugin);

    private static Scalar Typed(string text, string option) => new(option, Environment.CurrentDirectory, text);

    private static ProfileDraft WithSinks(ProfileDraft draft, string option, IEnumerable<Node> sinks) => draft.With(Stage.Sink.Section, new Sequence(option, Environment.CurrentDirectory, [.. sinks]));

    private static ProfileDraft WithSetting(ProfileDraft draft, string plugin, string key, string value, string option) =>
        WithSinks(draft, option, draft.WithSink(plugin, option).SinkNodes.Select(sink => IsSink(sink, plugin) ? DottedKey.Set(sink, [key], Typed(value, option)) : sink));

    private ProfileDraft WithJsonLines(ParseResult parsed, ProfileDraft draft)
    {
        if (parsed.GetValue(_jsonLines) && !draft.SinkNodes.Any(sink => IsSink(sink, JsonLines) && (sink as Mapping)?["udp"] is null))
            draft = WithSinks(draft, _jsonLines.Name, [.. draft.SinkNodes, Typed(JsonLines, _jsonLines.Name)]);
        foreach (string target in parsed.GetValue(_udp) ?? [])
            draft = WithSinks(draft, _udp.Name, [.. draft.SinkNodes, DottedKey.Set(Typed(JsonLines, _udp.Name), ["udp"], Typed(target, _udp.Name))]);
        return draft;
    }

    private ProfileDraft WithDashboard(ParseResult parsed, ProfileDraft draft)
    {
        ProfileDraft Set(ProfileDraft changed, string key, Option<string> option) => parsed.GetValue(option) is { } value ? WithSetting(changed, Dashboard, key, value, option.Name) : changed;
        draft = Set(Set(Set(parsed.GetValue(_dashboard) ? draft.WithSink(Dashboard, _dashboard.Name) : draft, "port", _port), "address", _address), "token_file", _tokenFile);

        // The page's control needs a selector that takes a limit. Until it gets one, this selector does just what `all` does.
        bool needsSelector = draft.SinkNodes.Any(sink => IsSink(sink, Dashboard)) && Mapping.Same(draft.PluginOf(Stage.Selection), Stage.Selection.DefaultPlugin) && parsed.GetResult("--active-aps") is null;
        return needsSelector ? draft.With("selection.plugin", "peb-greedy", _dashboard.Name).With("selection.lag_steps", "4", _dashboard.Name) : draft;
    }
}
