using System.Collections.Concurrent;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;

namespace DMimo.Host;

/// <summary>One key of a profile, as a settings class declares it. Validation and help both come from here.</summary>
internal sealed record Setting(string Key, PropertyInfo Property)
{
    private static readonly ConcurrentDictionary<Type, Setting[]> Known = new();

    public Type Type => Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType;

    public bool IsRequired => Property.IsDefined(typeof(RequiredMemberAttribute));

    public bool IsPath => Property.IsDefined(typeof(FilePathAttribute));

    public string? Description => Property.GetCustomAttribute<DescriptionAttribute>()?.Description;

    /// <summary>The limits of a number, or of each number in a list.</summary>
    public (double Least, double Most)? Range { get; } = Property.GetCustomAttribute<RangeAttribute>() is { } range
        ? (Convert.ToDouble(range.Minimum, CultureInfo.InvariantCulture), Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture))
        : null;

    /// <summary>The keys of a settings class, those of its base classes first.</summary>
    public static IReadOnlyList<Setting> Of(Type settingsType) => Known.GetOrAdd(settingsType, static type =>
        [.. type.GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(property => property.CanWrite)
            .OrderBy(property => (Depth(property.DeclaringType), property.MetadataToken)).Select(property => new Setting(Words(property.Name, '_'), property))]);

    /// <summary>Every capital starts a word, so SpeedMS is speed_m_s.</summary>
    public static string Words(string name, char separator) => name.Aggregate(
        new StringBuilder(),
        (words, letter) => (char.IsUpper(letter) && words.Length > 0 ? words.Append(separator) : words).Append(char.ToLowerInvariant(letter))).ToString();

    /// <summary>The type of a list's items, or null for a type that is no list.</summary>
    public static Type? ItemTypeOf(Type type) =>
        type.IsArray ? type.GetElementType() : type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyList<>) ? type.GenericTypeArguments[0] : null;

    /// <summary>The type of the values of a mapping with free names, or null for any other type.</summary>
    public static Type? NamedTypeOf(Type type) => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IReadOnlyDictionary<,>) ? type.GenericTypeArguments[1] : null;

    private static int Depth(Type? type) => type is null ? 0 : 1 + Depth(type.BaseType);
}
