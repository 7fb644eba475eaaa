using System.Text;

namespace DMimo.Tests.Plugins;

public class SettingsPageTests
{
    private const string Rewrite = "dotnet test tests/DMimo.Tests.Plugins --filter SettingsPage -e REWRITE_DOCS=1";

    [Fact]
    public void The_page_is_current()
    {
        string path = Path.Combine(Dmimo.RepositoryRoot, "docs", "settings.md"), page = Page();
        if (Environment.GetEnvironmentVariable("REWRITE_DOCS") == "1")
            File.WriteAllText(path, page);

        Assert.True(File.ReadAllText(path) == page, $"docs/settings.md is out of date. Run: {Rewrite}");
    }

    [Fact]
    public void Every_built_in_setting_is_described() => Assert.Empty(PluginCatalogue.Load().Plugins.Select(plugin => plugin.SettingsType).Append(typeof(SiteSettings))
        .SelectMany(SettingHelp.AllOf).Where(help => help.Description.Length == 0).Select(help => help.Key));

    private static string Page()
    {
        var plugins = PluginCatalogue.Load();
        var page = new StringBuilder($"""
            <!-- Made from the settings classes by: {Rewrite} -->
            # Settings

            Every key of a [profile](profile.md), for the site and for each built-in plugin. `dmimo plugins NAME` prints the same for one plugin,
            yours included. `[]` stands for each item of a list, and `NAME` for a name of your choice. A key ends in its unit.

            ## Site

            {Table([.. SettingHelp.AllOf(typeof(SiteSettings)), .. SettingHelp.AllOf(typeof(PluginFolderSettings))])}
            """.ReplaceLineEndings("\n"));
        foreach (Stage stage in Stage.All)
        {
            page.AppendJoin("", "\n## ", stage.Section, "\n\n", stage.Purpose, stage.DefaultPlugin is null ? "\n" : $" The default is `{stage.DefaultPlugin}`.\n");
            foreach (PluginInfo plugin in plugins.Of(stage))
                page.AppendJoin("", "\n### ", plugin.Name, "\n\n", Escaped(plugin.Description), "\n\n", Table([.. SettingHelp.AllOf(plugin.SettingsType)]));
        }

        return page.ToString();
    }

    private static string Table(SettingHelp[] keys) => keys.Length == 0 ? "It has no settings.\n" : "| Key | Default | Values | Meaning |\n|---|---|---|---|\n" + string.Concat(keys.Select(help =>
        $"| `{help.Key}` | {(help.Default is null ? help.DefaultText : $"`{help.DefaultText}`")} | {help.Values} | {Escaped(help.Description)} |\n"));

    private static string Escaped(string text) => string.Concat(text.Select(letter => letter is '|' or '<' or '*' ? $"\\{letter}" : $"{letter}"));
}
