namespace DMimo.Tests.Plugins.Extending;

public sealed class CommandTests : IDisposable
{
    private const string Code = """
        class Settings
        {
            [Description("How often."), Range(1, 9)] public int RepeatCount { get; init; } = 2;
            public bool Loud { get; init; }
            public string Note { get; init; } = "";
            public Vec3 AtM { get; init; }
        }
        [Plugin("greet", "Greets the APs.")]
        class Greet : CommandPlugin<Settings>
        {
            public override Task<int> RunAsync(Settings s, CommandContext c, CancellationToken t)
            {
                if (s.Note == "fail") throw new InvalidOperationException("Oh no.");
                c.Output.Write($"{s.RepeatCount} {s.Loud} {s.Note} {s.AtM} {string.Join('+', c.Arguments)}");
                if (s.Loud) c.Warn("loud", $"{c.Site.Aps.Count} APs, {c.Source.Describe(c.Site.Aps[0]).Layout.ToneCount} tones.");
                return Task.FromResult(s.RepeatCount == 9 ? 7 : 0);
            }
        }
        [Plugin("run", "Takes a name of the tool's.")]
        class Usurper : Greet;
        """;

    private readonly TempFolder _folder = new();

    public CommandTests() => Compiler.Plugin(Folder, "Greeter", Code);

    private string Folder => _folder["plugins"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_command_gets_its_options_its_arguments_and_the_profile()
    {
        ToolResult result = await Dmimo.RunAsync(
            "greet", "a", "--plugins", Folder, "--repeat-count", "9", "--loud", "--note", "x: [y", "--at-m", "[1, 2, 3]", "b",
            "--profile", Campaigns.SceneFile, "--set", "source.tones=101");

        Assert.Equal((7, "9 True x: [y [1, 2, 3] a+b"), (result.Status, result.Output));
        Assert.Contains("warning: 4 APs, 101 tones. [loud]", result.Error);
    }

    [Fact]
    public async Task A_list_needs_no_brackets() =>
        Assert.Contains("[1, 2, 3]", (await Dmimo.SucceedAsync("greet", "--plugins", Folder, "--at-m", "1,2,3")).Output);

    [Fact]
    public async Task It_is_found_by_a_folder_before_its_name_or_in_the_profile_and_is_listed()
    {
        string profile = _folder.Write("profile.yaml", "plugins: [plugins]");

        Assert.StartsWith("2 False", (await Dmimo.SucceedAsync("--plugins", Folder, "greet")).Output);
        Assert.StartsWith("2 False", (await Dmimo.SucceedAsync("greet", "--profile", profile)).Output);
        Assert.Contains("Greets the APs.", (await Dmimo.SucceedAsync("--help", "--plugins", Folder)).Output);
        Assert.Contains("How often. [default: 2]", (await Dmimo.SucceedAsync("greet", "--help", "--plugins", Folder)).Output);
        Assert.Matches("command +greet", (await Dmimo.SucceedAsync("plugins", "--plugins", Folder)).Output);
    }

    [Theory]
    [InlineData("--repeat-count 10", "--repeat-count", "out of range")]
    [InlineData("--lout", "dmimo greet", "no option --lout")]
    [InlineData("--loud", "needs a profile", "--profile")]
    public Task A_mistake_is_refused(string line, string first, string second) =>
        Dmimo.RefuseAsync(["greet", "--plugins", Folder, .. line.Split(' ')], first, second);

    [Fact]
    public async Task A_failure_names_the_plugin_and_a_name_of_the_tool_stays_its_own()
    {
        ToolResult result = await Dmimo.RunAsync("greet", "--plugins", Folder, "--note", "fail");

        Assert.Equal(1, result.Status);
        Assert.Contains("The command plugin 'greet' failed while it ran: Oh no.", result.Error);
        Assert.Contains("the command 'run' is skipped", result.Error);
    }
}
