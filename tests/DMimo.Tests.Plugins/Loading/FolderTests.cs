namespace DMimo.Tests.Plugins.Loading;

public sealed class FolderTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_option_ranks_above_the_profile_and_that_above_the_user_folder()
    {
        foreach (string place in new[] { "option", "profile", "user" })
            Compiler.Plugin(_folder[place], "Same", Compiler.Telling("same", $"\"{place}\""));
        PluginCatalogue Load(params string[] given) => PluginCatalogue.LoadWithUserFolder(given, _folder["user"]);
        PluginCatalogue WithProfile(PluginCatalogue plugins) => ProfileDraft.Parse("plugins: profile", _folder["p.yaml"], plugins).Plugins;

        Assert.Equal("user", Compiler.Ask(Load(), "same"));
        Assert.Equal("profile", Compiler.Ask(WithProfile(Load()), "same"));
        Assert.Equal("option", Compiler.Ask(WithProfile(Load(_folder["option"])), "same"));
        Assert.Equal(2, WithProfile(Load(_folder["option"])).Problems.Count);
    }

    [Fact]
    public void A_plugin_that_is_named_twice_or_by_its_own_folder_loads_once()
    {
        Compiler.Plugin(_folder.Root, "One", Compiler.Telling("one", "1"));

        var plugins = PluginCatalogue.Load(_folder["One/"], _folder.Root, _folder["One/.."]);

        Assert.Empty(plugins.Problems);
        Assert.Equal("1", Compiler.Ask(plugins, "one"));
    }

    [Fact]
    public async Task A_profiles_plugins_are_relative_to_it_and_follow_it_into_a_simulated_campaign()
    {
        Compiler.Plugin(_folder["site/mine"], "One", Compiler.Telling("one", "\"it ran\""));
        string profile = _folder.Write("site/p.yaml", File.ReadAllText(Campaigns.SceneFile) + "plugins: [mine]\n");

        await Dmimo.SucceedAsync("simulate", "--profile", profile, "--steps", "2", "--out", _folder["sim"]);
        ToolResult result = await Dmimo.SucceedAsync("run", _folder["sim/meas"], "--profile", _folder["sim/profile.yaml"], "--set", "calibration.plugin=one", "--no-report", "--out", _folder["out"]);

        Assert.Contains("it ran", result.Error);
        Assert.Equal(_folder["site/mine"], (string)Dmimo.Summary(_folder["out"])["profile"]["plugins"][0]);
    }

    [Fact]
    public async Task A_folder_that_is_not_there_is_an_error_unless_it_is_the_users()
    {
        string profile = _folder.Write("p.yaml", "plugins: [gone]\n" + File.ReadAllText(Campaigns.SceneFile));

        await Dmimo.RefuseAsync(["run", "--profile", profile, "--out", _folder["out"]], "p.yaml, line 1 (plugins)", "no plugin folder");
        await Dmimo.RefuseAsync(["plugins", "--plugins", _folder["gone"]], "no such plugin folder");
        await Dmimo.RefuseAsync(["plugins", "--plugins", profile], "this is a file");
        Assert.Empty(PluginCatalogue.LoadWithUserFolder([], _folder["gone"]).Problems);
    }

    [Theory]
    [InlineData("null", "", "'odd' failed at step 0: It returned null.")]
    [InlineData("[]", """throw new Exception("Stuck.");""", "'odd' failed while it was disposed of: Stuck.")]
    public async Task A_null_result_or_a_failing_disposal_names_the_plugin(string tracks, string disposal, string message)
    {
        Compiler.Plugin(_folder["plugins"], "Odd", $$"""
            [Plugin("odd", "")]
            class P : Plugin<ITracker, NoSettings> { public override ITracker Create(NoSettings settings, StageContext context) => new T(); }
            class T : ITracker, IDisposable
            {
                public IReadOnlyList<Track> Predict(double timeS) => [];
                public IReadOnlyList<Track> Update(Scan scan) => {{tracks}};
                public void Dispose() { {{disposal}} }
            }
            """);

        ToolResult result = await Dmimo.RunAsync("run", "--profile", Campaigns.SceneFile, "--plugins", _folder["plugins"], "--tracker", "odd", "--steps", "2", "--no-report", "--out", _folder["out"]);

        Assert.Equal(1, result.Status);
        Assert.Contains(message, result.Error);
    }

    [Fact]
    public async Task A_failure_in_a_run_names_the_plugin_and_the_step_and_keeps_the_steps_before_it()
    {
        Compiler.Plugin(_folder["plugins"], "Brittle", """
            [Plugin("brittle", "")]
            class P : Plugin<ICalibrator, NoSettings>, ICalibrator
            {
                public override ICalibrator Create(NoSettings settings, StageContext context) => this;
                public bool Calibrate(Snapshot snapshot) => snapshot.Envelope.Sequence < 7 ? true : throw new Exception("It broke.");
            }
            """);

        ToolResult result = await Dmimo.RunAsync("run", "--profile", Campaigns.SceneFile, "--plugins", _folder["plugins"], "--set", "calibration=brittle", "--out", _folder["out"]);
        await Dmimo.SucceedAsync("run", "--profile", Campaigns.SceneFile, "--steps", "7", "--no-report", "--out", _folder["sound"]);

        Assert.Equal(1, result.Status);
        Assert.Contains("The calibration plugin 'brittle' failed at step 7: It broke.", result.Error);
        Assert.Equal((false, 7), ((bool)Dmimo.Summary(_folder["out"])["complete"], (int)Dmimo.Summary(_folder["out"])["steps"]));
        Assert.All(["tracks.csv", "paths.csv", "active_aps.csv"], name => Assert.Equal(File.ReadAllText(_folder[$"sound/{name}"]), File.ReadAllText(_folder[$"out/{name}"])));
    }
}
