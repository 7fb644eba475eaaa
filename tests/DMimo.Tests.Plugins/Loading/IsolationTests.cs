using System.Runtime.InteropServices;

namespace DMimo.Tests.Plugins.Loading;

public sealed class IsolationTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Library")]
    [InlineData("YamlDotNet")]
    public void Each_plugin_gets_its_own_version_of_a_library_even_of_one_that_the_host_has(string library)
    {
        foreach (int version in new[] { 1, 2 })
        {
            string own = Compiler.Assembly(_folder[$"P{version}/{library}.dll"], $$"""
                [assembly: System.Reflection.AssemblyVersion("{{version}}.0")]
                public static class Library { public static string OnlyIn{{version}}() => "version {{version}}"; }
                """);
            Compiler.Plugin(_folder.Root, $"P{version}", Compiler.Telling($"p{version}", $"Library.OnlyIn{version}()"), own);
        }

        var plugins = PluginCatalogue.Load(_folder.Root);

        Assert.Empty(plugins.Problems);
        Assert.Equal(("version 1", "version 2"), (Compiler.Ask(plugins, "p1"), Compiler.Ask(plugins, "p2")));
    }

    [Fact]
    public void Two_native_libraries_of_one_name_stay_apart()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It borrows two of the runtime's libraries by their Linux names.");
        string runtime = RuntimeEnvironment.GetRuntimeDirectory();
        Compiler.Plugin(_folder.Root, "Beside", Compiler.Telling("beside", "SystemNative_GetPid()", """[System.Runtime.InteropServices.DllImport("own")] static extern int SystemNative_GetPid();"""));
        File.Copy(Path.Combine(runtime, "libSystem.Native.so"), _folder["Beside/libown.so"]);
        Compiler.Plugin(_folder.Root, "Packaged", Compiler.Telling("packaged", """CompressionNative_Crc32(0, "123456789"u8.ToArray(), 9).ToString("X")""", """
            [System.Runtime.InteropServices.DllImport("own")] static extern uint CompressionNative_Crc32(uint crc, byte[] bytes, int length);
            """));
        File.Copy(Path.Combine(runtime, "libSystem.IO.Compression.Native.so"), _folder.Write("Packaged/runtimes/linux/native/libown.so", ""), overwrite: true);
        _folder.Write("Packaged/Packaged.deps.json", """
            {
              "runtimeTarget": {"name": "net"},
              "targets": {"net": {"Own/1.0.0": {"runtimeTargets": {"runtimes/linux/native/libown.so": {"rid": "linux", "assetType": "native"}}}}},
              "libraries": {"Own/1.0.0": {"type": "package", "serviceable": true, "sha512": ""}}
            }
            """);

        var plugins = PluginCatalogue.Load(_folder.Root);

        Assert.Equal($"{Environment.ProcessId}", Compiler.Ask(plugins, "beside"));
        Assert.Equal("CBF43926", Compiler.Ask(plugins, "packaged"));
    }

    [Fact]
    public void A_copy_of_the_contracts_in_a_plugins_folder_is_ignored()
    {
        Compiler.Plugin(_folder.Root, "Copies", Compiler.Telling("copies", "typeof(Plugin).Assembly.Location"));
        foreach (string name in new[] { "DMimo.Abstractions.dll", "DMimo.Core.dll", "System.Composition.AttributedModel.dll" })
            File.Copy(Path.Combine(AppContext.BaseDirectory, name), _folder[$"Copies/{name}"]);

        Assert.Equal(Compiler.Contracts, Compiler.Ask(PluginCatalogue.Load(_folder.Root), "copies"));
    }
}
