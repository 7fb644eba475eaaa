using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DMimo.Tests.Plugins.Commands;

public sealed class HelpTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Plugins_prints_a_strangers_settings_with_defaults_and_ranges()
    {
        Compiler.Plugin(_folder.Root, "Own", Compiler.Telling("own", "1", settings: "S") + """
            enum Mode { VeryFast, Slow }
            class Tap { [Range(1, 9)] public required int Place { get; init; } }
            class S
            {
                [Description("How long [it] waits."), Range(1e-9, 2.5)] public double WaitS { get; init; } = 5e-6;
                public Mode Mode { get; init; }
                public IReadOnlyList<Tap> Taps { get; init; } = [];
            }
            """);

        string text = (await Dmimo.SucceedAsync("plugins", "OWN", "--plugins", _folder.Root)).Output;
        JsonNode wait = JsonNode.Parse((await Dmimo.SucceedAsync("plugins", "own", "--json", "--plugins", _folder.Root)).Output)[0]["settings"]["properties"]["wait_s"];

        Assert.Matches(@"wait_s +5e-6 +number, 1e-9 to 2\.5 +How long \[it\] waits\.", text);
        Assert.Matches("mode +very-fast +very-fast, slow", text);
        Assert.Matches(@"taps\[\]\.place +required +integer, 1 to 9", text);
        Assert.Equal((5e-6, 1e-9, 2.5), ((double)wait["default"], (double)wait["minimum"], (double)wait["maximum"]));
        await Dmimo.RefuseAsync(["plugins", "sgae"], "no plugin 'sgae'", "Did you mean 'sage'?");
    }

    [Fact]
    public async Task The_starting_profile_runs_as_it_is_and_is_never_overwritten()
    {
        string profile = _folder["new/site.yaml"];

        await Dmimo.SucceedAsync("init", "--out", profile);
        await Dmimo.SucceedAsync("run", "--profile", profile, "--steps", "5", "--no-report", "--out", _folder["out"]);

        Assert.True(File.ReadAllLines(_folder["out/tracks.csv"]).Length > 1);
        Assert.Equal("# yaml-language-server: $schema=site.schema.json", File.ReadLines(profile).First());
        Assert.Equal((await Dmimo.SucceedAsync("schema")).Output, File.ReadAllText(_folder["new/site.schema.json"]));
        await Dmimo.RefuseAsync(["init", "--out", profile], "already exists");
        await Dmimo.RefuseAsync(["init", "--out", _folder["new"]], "this is a folder");
        await Dmimo.RefuseAsync(["init", "--out", _folder["other.yaml"], "--source", "openusc"], "Did you mean 'openucs'?");
    }

    [Fact]
    public void Switching_on_every_commented_setting_changes_nothing()
    {
        var plugins = PluginCatalogue.Load();
        string Resolved(string yaml) => ProfileDraft.Parse(yaml, "p.yaml", plugins).Resolve().ToJson().ToJsonString();
        foreach (PluginInfo source in plugins.Of(Stage.Source).Where(source => !Setting.Of(source.SettingsType).Any(setting => setting.IsRequired)))
        {
            string commented = StartingProfile.Of(plugins, source, "s.json"), switchedOn = Regex.Replace(commented, "^  # ", "  ", RegexOptions.Multiline);

            Assert.Contains("\n  max_paths: ", switchedOn);
            Assert.Equal(Resolved(commented), Resolved(switchedOn));
        }
    }
}
