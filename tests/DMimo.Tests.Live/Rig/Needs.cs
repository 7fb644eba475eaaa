using System.Collections.Concurrent;

namespace DMimo.Tests.Live.Rig;

/// <summary>What a test needs of the system. Without it the test is skipped, except in CI.</summary>
internal static class Needs
{
    private static readonly ConcurrentDictionary<string, Lazy<Task<ToolResult>>> Results = new();

    public static async Task SucceedingAsync(string script, string what)
    {
        ToolResult result = await OnceAsync(script);
        Assert.SkipWhen(result.Status != 0 && Environment.GetEnvironmentVariable("CI") != "true", $"This needs {what}; see .ci/packages/live.txt.");
        Assert.True(result.Status == 0, $"This needs {what}: {result.Error}");
    }

    /// <summary>Compiles a stand-in for a radio from the folder Native, and returns the result's path.</summary>
    public static async Task<string> CompiledAsync(string source, string package, string output, string flags = "")
    {
        await SucceedingAsync($"command -v g++ && pkg-config --exists {package}", $"g++, pkg-config and the headers of {package}");
        string path = Path.Combine(Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "native", source)).FullName, output);
        ToolResult result = await OnceAsync($"g++ -O1 {flags} -o '{path}' '{Dmimo.RepositoryRoot}/tests/DMimo.Tests.Live/Native/{source}.cpp' $(pkg-config --cflags --libs {package})");
        Assert.True(result.Status == 0, result.Error);
        return path;
    }

    private static Task<ToolResult> OnceAsync(string script) => Results.GetOrAdd(script, _ => new(() => Child.RunAsync("sh", "-c", script))).Value;
}
