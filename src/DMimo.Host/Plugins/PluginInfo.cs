using System.Reflection;

namespace DMimo.Host;

/// <summary>A plugin that was found. Each run gets its own factory, so that runs share nothing.</summary>
internal sealed record PluginInfo(string Name, string Description, Stage Stage, Type SettingsType, Assembly Assembly, Func<Plugin> NewFactory)
{
    public string Version => Assembly.GetName().Version?.ToString(3) ?? "0.0.0";
}
