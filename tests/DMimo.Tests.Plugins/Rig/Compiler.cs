using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace DMimo.Tests.Plugins.Rig;

/// <summary>Builds real assemblies as a stranger would: against the public contracts alone.</summary>
internal static class Compiler
{
    private const string Usings = """
        global using System; global using System.Collections.Generic; global using System.ComponentModel;
        global using System.ComponentModel.DataAnnotations; global using System.Threading; global using System.Threading.Tasks;
        """;

    private static readonly string[] Framework =
        ["System.Private.CoreLib", "System.Runtime", "System.Collections", "System.Runtime.Numerics", "System.ComponentModel", "System.ComponentModel.Primitives", "System.ComponentModel.Annotations"];

    private static readonly MetadataReference[] Standard =
    [
        .. Framework.Select(name => Path.Combine(Path.GetDirectoryName(typeof(object).Assembly.Location), name + ".dll"))
            .Append(typeof(System.Composition.ExportAttribute).Assembly.Location).Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static string Contracts => typeof(Plugin).Assembly.Location;

    /// <summary>Writes <c>folder/Name/Name.dll</c>.</summary>
    public static string Plugin(string folder, string name, string code, params string[] libraries) =>
        Assembly(Path.Combine(folder, name, name + ".dll"), "using DMimo;" + code, [Contracts, .. libraries]);

    public static string Assembly(string path, string code, params string[] references)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        using FileStream file = File.Create(path);
        EmitResult result = CSharpCompilation.Create(
            Path.GetFileNameWithoutExtension(path),
            [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(code)],
            [.. Standard, .. references.Select(reference => MetadataReference.CreateFromImage(File.ReadAllBytes(reference)))],
            new(OutputKind.DynamicallyLinkedLibrary)).Emit(file);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return path;
    }

    /// <summary>A calibrator that does nothing but warn of the value of an expression.</summary>
    public static string Telling(string name, string expression, string members = "", string type = "P", string settings = "NoSettings") => $$"""
        [Plugin("{{name}}", "Tells a value.")]
        class {{type}} : Plugin<ICalibrator, {{settings}}>, ICalibrator
        {
            {{members}}
            public override ICalibrator Create({{settings}} settings, StageContext context) { context.Warn("" + {{expression}}); return this; }
            public bool Calibrate(Snapshot snapshot) => true;
        }
        """;

    /// <summary>What a plugin from <see cref="Telling"/> tells.</summary>
    public static string Ask(PluginCatalogue plugins, string name)
    {
        string told = null;
        Profile profile = Scene.Draft(plugins).With("calibration", name).Resolve();
        profile[Stage.Calibration].Create<ICalibrator>(profile, new(profile.Site) { OnWarning = warning => told = warning.Text });
        return told;
    }
}
