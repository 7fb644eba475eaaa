using System.Reflection;

namespace DMimo.Host;

/// <summary>The forms that a value can have in a profile.</summary>
internal enum SettingKind
{
    Unsupported,
    Text,
    Number,
    Whole,
    Flag,
    Vector,
    Choice,
    List,
    Named,
    Section,
}

internal static class SettingKinds
{
    public static SettingKind Of(Type type) => type switch
    {
        _ when type == typeof(string) => SettingKind.Text,
        _ when type == typeof(double) => SettingKind.Number,
        _ when type == typeof(int) || type == typeof(long) => SettingKind.Whole,
        _ when type == typeof(bool) => SettingKind.Flag,
        _ when type == typeof(Vec3) => SettingKind.Vector,
        { IsEnum: true } => SettingKind.Choice,
        _ when Setting.ItemTypeOf(type) is not null => SettingKind.List,
        _ when Setting.NamedTypeOf(type) is not null => type.GenericTypeArguments[0] == typeof(string) ? SettingKind.Named : SettingKind.Unsupported,
        { IsClass: true, IsAbstract: false } when type.Namespace?.Split('.')[0] != "System"
            && type.GetConstructor(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic, Type.EmptyTypes) is not null => SettingKind.Section,
        _ => SettingKind.Unsupported,
    };

    /// <summary>The type inside any number of lists and named sections.</summary>
    public static Type InnermostOf(Type type) => Of(type) is SettingKind.List or SettingKind.Named ? InnermostOf(Setting.ItemTypeOf(type) ?? Setting.NamedTypeOf(type)!) : type;

    public static IEnumerable<string> ChoicesOf(Type type) => Enum.GetNames(type).Select(name => Setting.Words(name, '-'));

    /// <summary>Throws, with the reason as the message, unless a profile can fill a stranger's settings class.</summary>
    public static void Check(Type settingsType)
    {
        if (Of(settingsType) != SettingKind.Section)
            throw new InvalidOperationException($"its settings class {settingsType.Name} needs a constructor without parameters");
        if (Setting.Of(settingsType).Any(setting => setting.Key == "plugin"))
            throw new InvalidOperationException("it has a setting named Plugin, and that key chooses the plugin");
        Check(settingsType, []);
    }

    private static void Check(Type section, Type[] around)
    {
        if (around.Contains(section))
            throw new InvalidOperationException($"its settings class {section.Name} contains itself");
        Activator.CreateInstance(section, nonPublic: true);
        foreach (Setting setting in Setting.Of(section))
        {
            Type type = InnermostOf(setting.Type);
            if (Of(type) == SettingKind.Unsupported)
                throw new InvalidOperationException($"its setting {setting.Property.Name} is of the type {type.Name.Split('`')[0]}; use double, int, long, bool, string, Vec3, an enum, a settings class, IReadOnlyList or IReadOnlyDictionary");
            if (Of(type) == SettingKind.Section)
                Check(type, [.. around, section]);
        }
    }
}
