using DMimo.Formats.Text;

namespace DMimo.Formats.Arrays;

/// <summary>Something with a name in an array file. Only a <see cref="NumericArray"/> can be read.</summary>
public class Variable
{
    private readonly string _path;

    internal Variable(string path, string name, string description) => (_path, Name, Description) = (path, name, description);

    /// <summary>As its own language would write it: <c>run.H</c>, <c>runs(2).H</c>, <c>cells{3}</c> or <c>group/dataset</c>.</summary>
    public string Name { get; }

    /// <summary>What it holds, such as "text" or "complex float32".</summary>
    public string Description { get; }

    /// <summary>How a message names it.</summary>
    public string Place => PlaceOf(_path, Name);

    internal static string PlaceOf(string path, string name) => name.Length > 0 ? $"{path}, variable {Spelling.Quote(name)}" : path;
}
