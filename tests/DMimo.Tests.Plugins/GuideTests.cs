using System.Text.RegularExpressions;

namespace DMimo.Tests.Plugins;

/// <summary>.ci/checks/packages.sh compiles and runs the examples, and so all that the guides quote from them.</summary>
public class GuideTests
{
    [Theory]
    [InlineData("plugins.md")]
    [InlineData("kit.md")]
    [InlineData("library.md")]
    public void Every_snippet_is_part_of_a_file_that_is_compiled(string page)
    {
        string[] files = [.. Directory.GetFiles(Path.Combine(Dmimo.RepositoryRoot, "examples"), "*.cs*", SearchOption.AllDirectories).Select(path => Unindented(File.ReadAllText(path)))];
        MatchCollection snippets = Regex.Matches(File.ReadAllText(Path.Combine(Dmimo.RepositoryRoot, "docs", page)), "```(?:csharp|xml)\n(.*?)```", RegexOptions.Singleline);

        Assert.NotEmpty(snippets);
        Assert.All(snippets, snippet => Assert.Contains(files, file => file.Contains(Unindented(snippet.Groups[1].Value), StringComparison.Ordinal)));
    }

    private static string Unindented(string code) => Regex.Replace(code, "^ +", "", RegexOptions.Multiline);
}
