using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace DMimo.Tests.Plugins;

public class ArchitectureTests
{
    private static readonly string[] Kit = ["DMimo.Abstractions", "DMimo.Core", "DMimo.Formats", "DMimo.Sounding"];

    public static TheoryData<string> Libraries => [.. Kit, "DMimo.Host"];

    public static TheoryData<string> PluginProjects =>
        [.. Directory.GetDirectories(Path.Combine(Dmimo.RepositoryRoot, "plugins")).Where(folder => Directory.GetFiles(folder, "*.csproj").Length > 0).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(PluginProjects))]
    public void A_plugin_references_neither_the_host_nor_another_plugin(string name)
    {
        string built = Path.Combine(AppContext.BaseDirectory, "plugins", name);
        string[] reporting = name is "DMimo.Plugins.Report" or "DMimo.Plugins.Dashboard" ? ["DMimo.Reporting"] : [];
        var project = XDocument.Load(Path.Combine(Dmimo.RepositoryRoot, "plugins", name, name + ".csproj"));

        Assert.Contains("DMimo.Abstractions", OursIn(Path.Combine(built, name + ".dll")));
        Assert.Empty(OursIn(Path.Combine(built, name + ".dll")).Except([.. Kit, .. reporting]));
        Assert.Equal(reporting, project.Descendants("ProjectReference").Select(other => Path.GetFileNameWithoutExtension(other.Attribute("Include").Value)));
        Assert.Equal([name + ".dll"], Directory.GetFiles(built, "DMimo.*.dll").Select(Path.GetFileName));
    }

    [Theory]
    [InlineData("DMimo.Abstractions")]
    [InlineData("DMimo.Core", "DMimo.Abstractions")]
    [InlineData("DMimo.Formats", "DMimo.Abstractions", "DMimo.Core")]
    [InlineData("DMimo.Sounding", "DMimo.Abstractions", "DMimo.Core", "DMimo.Formats")]
    [InlineData("DMimo.Reporting", "DMimo.Abstractions", "DMimo.Core", "DMimo.Formats")]
    [InlineData("DMimo.Host", "DMimo.Abstractions", "DMimo.Core", "DMimo.Formats", "DMimo.Sounding")]
    [InlineData("DMimo.Distributed", "DMimo.Abstractions", "DMimo.Core", "DMimo.Formats", "DMimo.Sounding", "DMimo.Host")]
    [InlineData("DMimo.Testing", "DMimo.Abstractions", "DMimo.Core", "DMimo.Formats", "DMimo.Sounding", "DMimo.Host")]
    public void A_library_references_only_those_below_it(string name, params string[] below) =>
        Assert.Empty(OursIn(Path.Combine(AppContext.BaseDirectory, name + ".dll")).Except(below));

    [Theory]
    [MemberData(nameof(Libraries))]
    public void No_plugin_is_a_friend(string name)
    {
        string[] friends = [.. Assembly.Load(name).GetCustomAttributes<InternalsVisibleToAttribute>().Select(friend => friend.AssemblyName)];

        Assert.Contains("DMimo.Cli", friends);
        Assert.DoesNotContain(friends, friend => friend.StartsWith("DMimo.Plugins.", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Libraries))]
    public void The_XML_docs_list_what_is_public_and_nothing_else(string name)
    {
        string path = Path.Combine(AppContext.BaseDirectory, name + ".dll");
        var compilation = CSharpCompilation.Create("reader", references: ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Select(file => MetadataReference.CreateFromFile(file)));
        var library = (IAssemblySymbol)compilation.GetAssemblyOrModuleSymbol(compilation.References.Single(reference => reference.Display == path));
        ISymbol[] visible = [.. VisibleIn(library.GlobalNamespace)];
        string[] documented = [.. XDocument.Load(Path.ChangeExtension(path, ".xml")).Descendants("member").Select(member => member.Attribute("name").Value)];

        // The compiler writes some members of records, and constructors without parameters, by itself.
        bool IsWritten(ISymbol symbol) => symbol is INamedTypeSymbol || symbol switch
        {
            IMethodSymbol method => method.MethodKind is MethodKind.Ordinary or MethodKind.UserDefinedOperator or MethodKind.Conversion
                && method.ContainingType.TypeKind != TypeKind.Delegate,
            _ => true,
        } && !symbol.GetAttributes().Any(attribute => attribute.AttributeClass.Name == nameof(CompilerGeneratedAttribute));
        Assert.Empty(documented.Except(visible.Select(symbol => symbol.GetDocumentationCommentId())));
        Assert.Empty(visible.Where(IsWritten).Select(symbol => symbol.GetDocumentationCommentId()).Except(documented));
    }

    private static IEnumerable<ISymbol> VisibleIn(INamespaceOrTypeSymbol parent) => parent.GetMembers()
        .Where(member => member.DeclaredAccessibility == Accessibility.Public || (member.DeclaredAccessibility == Accessibility.Protected && CanBeSubclassed(member.ContainingType)))
        .SelectMany(member => member switch
        {
            INamespaceSymbol space => VisibleIn(space),
            INamedTypeSymbol type => VisibleIn(type).Prepend(type),
            _ => [member],
        });

    private static bool CanBeSubclassed(INamedTypeSymbol type) =>
        !type.IsSealed && type.InstanceConstructors.Any(constructor => constructor.DeclaredAccessibility is Accessibility.Public or Accessibility.Protected);

    private static string[] OursIn(string assembly)
    {
        using var file = new PEReader(File.OpenRead(assembly));
        MetadataReader metadata = file.GetMetadataReader();
        return [.. metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name)).Where(name => name.StartsWith("DMimo.", StringComparison.Ordinal))];
    }
}
