using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Dashboard;

[Plugin("dashboard", "Serves a live view for a web browser.")]
internal sealed class DashboardPlugin : Plugin<ISink, DashboardSettings>
{
    public override ISink Create(DashboardSettings settings, StageContext context)
    {
        var sink = new DashboardSink(settings, context);

        // Not a warning: those are stored with the results, and the address may hold the token.
        Console.Error.WriteLine($"The live view is at {sink.Url}");
        return sink;
    }
}

internal sealed class DashboardSettings
{
    [Description("The IP address to listen on; 0.0.0.0 is all of them. Any but a loopback address needs a token.")]
    public string Address { get; init; } = "127.0.0.1";

    [Description("The port; 0 takes a free one."), Range(0, 65535)]
    public int Port { get; init; } = 8350;

    [Description("A file that holds the token. Without it, a run that needs a token makes a new one and prints it."), FilePath]
    public string? TokenFile { get; init; }

    [Description("More names by which browsers may reach this machine, besides its own name and IP addresses. They need a token.")]
    public IReadOnlyList<string> Hosts { get; init; } = [];
}
