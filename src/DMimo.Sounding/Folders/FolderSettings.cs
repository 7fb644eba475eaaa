using System.ComponentModel;

namespace DMimo.Sounding;

/// <summary>The sounder's signal, and how its recordings are divided among its processes.</summary>
public class FolderSettings : SounderSettings
{
    /// <summary>For a sounder of several processes, each AP's folder within a recording, by the AP's id.</summary>
    [Description("For a sounder of several processes, each AP's folder within a recording, by the AP's id. "
        + "The start second that ends a folder's name may be left out.")]
    public IReadOnlyDictionary<string, string>? Folders { get; init; }
}
