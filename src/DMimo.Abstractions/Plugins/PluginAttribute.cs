using System.Composition;

namespace DMimo;

/// <summary>Exports a <see cref="Plugin{TStage, TSettings}"/> under the name that a profile gives as <c>plugin:</c>.</summary>
/// <param name="name">Lower case with hyphens, unique within its stage.</param>
/// <param name="description">One line for <c>dmimo plugins</c>.</param>
[MetadataAttribute]
[AttributeUsage(AttributeTargets.Class)]
public sealed class PluginAttribute(string name, string description) : ExportAttribute(typeof(Plugin))
{
    /// <summary>The name in a profile.</summary>
    public string Name { get; } = name;

    /// <summary>What the plugin does.</summary>
    public string Description { get; } = description;
}
