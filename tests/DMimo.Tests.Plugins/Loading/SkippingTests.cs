namespace DMimo.Tests.Plugins.Loading;

public sealed class SkippingTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public SkippingTests() => Compiler.Plugin(Plugins, "Sound", Compiler.Telling("sound", "42"));

    private string Plugins => _folder["plugins"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_that_is_no_assembly()
    {
        _folder.Write("plugins/Bad/Bad.dll", "text");
        AssertSkipped("Bad.dll", "not a .NET assembly");
    }

    [Fact]
    public void A_loose_assembly()
    {
        _folder.Write("plugins/Loose.dll", "");
        AssertSkipped("Loose.dll", "Name/Name.dll");
    }

    [Fact]
    public void A_folder_without_its_assembly()
    {
        _folder.Write("plugins/Bad/Other.dll", "");
        AssertSkipped("has no Bad.dll");
    }

    [Fact]
    public void A_missing_dependency_that_only_a_method_uses()
    {
        string library = Compiler.Assembly(_folder["Gone.dll"], "public static class Gone { public static int Value() => 1; }");
        Compiler.Plugin(Plugins, "Bad", Compiler.Telling("bad", "Gone.Value()"), library);
        AssertSkipped("Bad.dll", "needs Gone 0.0.0.0, which is not in its folder");

        // The same dependency, damaged.
        _folder.Write("plugins/Bad/Gone.dll", "text");
        File.SetLastWriteTimeUtc(_folder["plugins/Bad/Bad.dll"], DateTime.UnixEpoch);
        AssertSkipped("Bad.dll", "needs Gone", "damaged");
    }

    [Fact]
    public void A_missing_dependency_of_a_dependency()
    {
        string deep = Compiler.Assembly(_folder["Deep.dll"], "public static class Deep { public static int Value() => 1; }");
        string near = Compiler.Assembly(_folder["plugins/Bad/Near.dll"], "public static class Near { public static int Value() => Deep.Value(); }", deep);
        Compiler.Plugin(Plugins, "Bad", Compiler.Telling("bad", "Near.Value()"), near);
        _folder.Write("plugins/Bad/Bad.deps.json", """
            {
              "runtimeTarget": {"name": "net"},
              "targets": {"net": {"Deep/1.0.0": {"runtime": {"lib/net10.0/Deep.dll": {}}}}},
              "libraries": {"Deep/1.0.0": {"type": "package", "serviceable": true, "sha512": ""}}
            }
            """);
        AssertSkipped("Bad.dll", "needs Deep");
    }

    [Fact]
    public void A_newer_contract()
    {
        string newer = Compiler.Assembly(_folder["plugins/Bad/DMimo.Abstractions.dll"], """[assembly: System.Reflection.AssemblyVersion("99.1")] public class NewPlugin;""");
        Compiler.Assembly(_folder["plugins/Bad/Bad.dll"], "class P : NewPlugin;", newer);
        AssertSkipped("Bad.dll", "newer contract 99.1.0", "update dmimo");
    }

    [Theory]
    [InlineData("none", "", "", "'none' is already taken by")]
    [InlineData("two words", "", "", "its name 'two words'")]
    [InlineData("bad", """public P() { throw new Exception("No licence."); }""", "", "its constructor failed: No licence.")]
    [InlineData("bad", """static P() { throw new Exception("No table."); }""", "", "its constructor failed: No table.")]
    [InlineData("bad", "public P(int x) { }", "", "constructor without parameters")]
    [InlineData("bad", "", "public float Gain { get; init; }", "Gain is of the type Single; use double")]
    [InlineData("bad", "", "public List<int> Gains { get; init; }", "Gains is of the type List")]
    [InlineData("bad", "", "public S Inner { get; init; }", "contains itself")]
    [InlineData("bad", "", """public S() { throw new Exception("No default."); }""", "No default.")]
    public void A_faulty_class_beside_a_sound_one(string name, string members, string settings, string reason)
    {
        Compiler.Plugin(Plugins, "Bad", Compiler.Telling(name, "1", members, settings: "S") + Compiler.Telling("sibling", "7", type: "Q") + $"class S {{ {settings} }}");
        Assert.Equal("7", Compiler.Ask(AssertSkipped("Bad.dll", "the plugin P is skipped", reason), "sibling"));
    }

    [Fact]
    public async Task The_tool_warns_and_goes_on_and_tells_the_reason_to_whoever_asks_for_the_plugin()
    {
        _folder.Write("plugins/Bad/Bad.dll", "text");
        string[] run = ["run", "--profile", Campaigns.SceneFile, "--plugins", Plugins, "--steps", "2", "--no-report", "--out", _folder["out"]];

        ToolResult listed = await Dmimo.SucceedAsync("plugins", "--plugins", Plugins);

        Assert.Contains("sound", listed.Output);
        Assert.Contains("Bad.dll is skipped", listed.Error);
        Assert.Contains("Bad.dll is skipped", (await Dmimo.SucceedAsync(run)).Error);
        await Dmimo.RefuseAsync([.. run, "--tracker", "bad"], "no tracker plugin 'bad'", "Bad.dll is skipped: it is not a .NET assembly");
    }

    private PluginCatalogue AssertSkipped(params string[] parts)
    {
        var plugins = PluginCatalogue.Load(Plugins);
        string problem = Assert.Single(plugins.Problems);
        Assert.All(parts, part => Assert.Contains(part, problem));
        Assert.Equal("42", Compiler.Ask(plugins, "sound"));
        return plugins;
    }
}
