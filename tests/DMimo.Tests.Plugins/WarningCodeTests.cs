using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DMimo.Tests.Plugins;

public sealed class WarningCodeTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_manual_lists_just_the_codes_that_the_source_gives()
    {
        string[] source = [.. Directory.GetFiles(Path.Combine(Dmimo.RepositoryRoot, "src"), "*.cs", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(Path.Combine(Dmimo.RepositoryRoot, "plugins"), "*.cs", SearchOption.AllDirectories)).Select(File.ReadAllText)];
        const string Call = """(?:[wW]arn|Blame|arnings\.Add|RunWarning|(?:yield return |warning = |arnings\.Add\(|Note\()new)\(\s*"([a-z-]+)",""";
        IEnumerable<string> given = source.SelectMany(text => Regex.Matches(text, Call)).Select(call => call.Groups[1].Value);
        string page = File.ReadAllText(Path.Combine(Dmimo.RepositoryRoot, "docs", "warnings.md"));
        IEnumerable<string> listed = Regex.Matches(page, @"^\| `([a-z-]+)` \|", RegexOptions.Multiline).Select(row => row.Groups[1].Value);

        Assert.Equal(given.Append("other").Distinct().Order(), listed.Order());
        Assert.DoesNotContain(source, text => Regex.IsMatch(text, """\.Warn\(\s*(\$|"[A-Z]|(FormattableString\.)?Invariant)"""));
    }

    [Fact]
    public async Task A_warning_has_its_code_and_APs_on_the_terminal_and_in_the_summary()
    {
        Campaign campaign = Campaigns.Write(_folder["campaign"]);
        File.Delete(Path.Combine(campaign.Recording, "rx_ch2_1.dat"));

        ToolResult result = await Dmimo.SucceedAsync("run", campaign.Recording, "--profile", campaign.ProfileFile, "--out", _folder["out"], "--no-report");

        JsonNode summary = Dmimo.Summary(_folder["out"]), warning = Assert.Single(summary["warning_details"].AsArray());
        Assert.Equal(("file-missing", "p3"), ((string)warning["code"], (string)Assert.Single(warning["aps"].AsArray())));
        Assert.Equal((string)warning["text"], (string)Assert.Single(summary["warnings"].AsArray()));
        Assert.Contains($"warning: {warning["text"]} [file-missing]", result.Error);
    }

    [Fact]
    public async Task An_override_of_an_array_that_no_AP_has_is_noticed()
    {
        string[] run = ["run", "--profile", Campaigns.SceneFile, "--steps", "1", "--out", _folder["out"], "--no-report", "--set"];

        Assert.Contains("'pannel', so this changes nothing", (await Dmimo.SucceedAsync([.. run, "arrays.pannel.panel.rows=4"])).Error);
        Assert.DoesNotContain("warning", (await Dmimo.SucceedAsync([.. run, "arrays.panel.panel.rows=4"])).Error);
    }
}
