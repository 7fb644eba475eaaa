using System.CommandLine;
using DMimo.Host;

namespace DMimo.Cli;

/// <summary>The options that switch on a sink.</summary>
internal sealed class OutputOptions(Command command)
{
    private readonly Option<string[]> _sinks = command.With(new Option<string[]>("--sink") { Description = "Adds a sink plugin with its default settings. May be repeated.", HelpName = "NAME" });

    public ProfileDraft Apply(ParseResult parsed, ProfileDraft draft) => (parsed.GetValue(_sinks) ?? []).Aggregate(draft, (changed, sink) => changed.WithSink(sink, _sinks.Name));
}
