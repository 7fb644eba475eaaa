using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace DMimo.Tests.Plugins;

public class ArchitectureTests
{
    private static readonly string[] Contracts = ["DMimo.Abstractions", "DMimo.Core", "DMimo.Formats"];

    public static TheoryData<string> PluginProjects =>
        [.. Directory.GetDirectories(Path.Combine(Dmimo.RepositoryRoot, "plugins")).Where(folder => Directory.GetFiles(folder, "*.csproj").Length > 0).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(PluginProjects))]
    public void A_plugin_references_neither_the_host_nor_another_plugin(string name)
    {
        string built = Path.Combine(AppContext.BaseDirectory, "plugins", name);
        var project = XDocument.Load(Path.Combine(Dmimo.RepositoryRoot, "plugins", name, name + ".csproj"));

        Assert.Contains("DMimo.Abstractions", OursIn(Path.Combine(built, name + ".dll")));
        Assert.Empty(OursIn(Path.Combine(built, name + ".dll")).Except(Contracts));
        Assert.Empty(project.Descendants("ProjectReference"));
        Assert.Equal([name + ".dll"], Directory.GetFiles(built, "DMimo.*.dll").Select(Path.GetFileName));
    }

    [Theory]
    [InlineData("DMimo.Abstractions")]
    [InlineData("DMimo.Core", "DMimo.Abstractions")]
    [InlineData("DMimo.Formats", "DMimo.Abstractions", "DMimo.Core")]
    [InlineData("DMimo.Host", "DMimo.Abstractions", "DMimo.Core", "DMimo.Formats")]
    [InlineData("DMimo.Testing", "DMimo.Abstractions", "DMimo.Core", "DMimo.Formats", "DMimo.Host")]
    public void A_library_references_only_those_below_it(string name, params string[] below) =>
        Assert.Empty(OursIn(Path.Combine(AppContext.BaseDirectory, name + ".dll")).Except(below));

    private static string[] OursIn(string assembly)
    {
        using var file = new PEReader(File.OpenRead(assembly));
        MetadataReader metadata = file.GetMetadataReader();
        return [.. metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name)).Where(name => name.StartsWith("DMimo.", StringComparison.Ordinal))];
    }
}
