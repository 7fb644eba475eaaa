namespace DMimo.Formats.Arrays.NumPy;

/// <summary>A single array, whose name is empty.</summary>
internal sealed class NpyFile(string path, long length) : ArrayFile(path)
{
    internal override string Format => "NumPy .npy";

    private protected override IEnumerable<Variable> Variables(Func<string, bool> enters) => [NpyArray.Open(Path, "", length, () => InputFile.Open(Path))];
}
