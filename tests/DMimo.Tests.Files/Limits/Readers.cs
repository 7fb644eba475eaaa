using DMimo.Formats.Arrays;
using DMimo.Formats.Patterns;
using DMimo.Formats.Touchstone;
using DMimo.Host;
using DMimo.Plugins.Paths;
using DMimo.Studies.Inspection;

namespace DMimo.Tests.Files.Limits;

/// <summary>Reads a file to its end, with the reader that its extension names.</summary>
internal static class Readers
{
    private static readonly PluginCatalogue Plugins = PluginCatalogue.Load();

    public static void ReadAll(string path)
    {
        switch (Path.GetExtension(path))
        {
            case ".mat" or ".npy" or ".npz" or ".h5": ReadArrays(path); break;
            case ".s2p" or ".ts": TouchstoneFile.Read(path); break;
            case ".truth": Truth.Load(path, new()).At(0.5); break;
            case ".paths": ReadPaths(path); break;
            case ".yaml": ProfileDraft.Load(path, Plugins).Resolve().CreateSource(_ => { }); break;
            case ".inspect" or ".sigmf" or ".sigmf-meta": Inspector.Inspect(path, new(3, 6, 5.6e9)); break;
            default: PatternFile.Read(path); break;
        }
    }

    private static void ReadArrays(string path)
    {
        using ArrayFile file = ArrayFile.Open(path);
        foreach (NumericArray array in file.List().OfType<NumericArray>())
        {
            ArrayBlock block = array.Read();
            (block.Imaginary ?? block.Real).Gather<double>((int)array.Count - 1, [0], new double[1]);
        }
    }

    private static void ReadPaths(string path)
    {
        using var reader = new PathsCsvReader(path);
        while (reader.Table.Read())
            _ = (reader.TimeS, reader.ReadPath(new() { DelayStdS = 1e-9 }));
    }
}
