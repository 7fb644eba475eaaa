using System.Text.Json.Nodes;
using DMimo.Cli;

namespace DMimo.Tests.Support;

internal sealed record ToolResult(int Status, string Output, string Error);

/// <summary>Runs the tool in this process, as from a command line.</summary>
internal static class Dmimo
{
    public static string RepositoryRoot { get; } = FindRoot(new(AppContext.BaseDirectory));

    public static async Task<ToolResult> RunAsync(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int status = await Tool.RunAsync(args, output, error, cancellationToken: TestContext.Current.CancellationToken);
        return new(status, output.ToString(), error.ToString());
    }

    public static async Task<ToolResult> SucceedAsync(params string[] args)
    {
        ToolResult result = await RunAsync(args);
        Assert.True(result.Status == 0, $"Exit status {result.Status}: {result.Error}");
        return result;
    }

    /// <summary>Expects exit status 2 and one message that holds every given part.</summary>
    public static async Task RefuseAsync(string[] args, params string[] parts)
    {
        ToolResult result = await RunAsync(args);
        Assert.True(result.Status == 2, $"Exit status {result.Status}: {result.Error}");
        string message = Assert.Single(result.Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    public static JsonNode Summary(string folder) => JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")));

    private static string FindRoot(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "DMimoPipeline.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
