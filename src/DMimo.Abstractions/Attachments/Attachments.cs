using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace DMimo;

/// <summary>Data that plugins attach to a record for later plugins. It never changes, and its values must not either.</summary>
[JsonConverter(typeof(AttachmentJson))]
public sealed class Attachments
{
    private Attachments(ImmutableSortedDictionary<string, object> values) => Values = values;

    /// <summary>No data.</summary>
    public static Attachments None { get; } = new(ImmutableSortedDictionary.Create<string, object>(StringComparer.Ordinal));

    /// <summary>The names of the keys that have a value.</summary>
    public IEnumerable<string> Names => Values.Keys;

    /// <summary>Whether there are no data.</summary>
    public bool IsEmpty => Values.IsEmpty;

    /// <summary>As they were attached, or as JSON if they came from another machine.</summary>
    internal ImmutableSortedDictionary<string, object> Values { get; }

    /// <summary>A copy with one more value, or with another under the same key.</summary>
    public Attachments With<T>(AttachmentKey<T> key, T value)
        where T : notnull
    {
        ArgumentNullException.ThrowIfNull(value);
        return With(key.Name, value);
    }

    /// <summary>The value of a key, if there is one.</summary>
    /// <exception cref="InvalidCastException">The value under that name does not have the key's shape.</exception>
    public bool TryGet<T>(AttachmentKey<T> key, [MaybeNullWhen(false)] out T value)
        where T : notnull
    {
        if (!Values.TryGetValue(key.Name, out object? stored))
        {
            value = default;
            return false;
        }

        // Each plugin has its own copy of a type, even of one from a shared library.
        try
        {
            value = stored is T same ? same : AttachmentJson.Convert<T>(stored);
            return true;
        }
        catch (JsonException error)
        {
            throw new InvalidCastException($"The attachment '{key.Name}' cannot be read as {typeof(T).Name}: {error.Message}", error);
        }
    }

    /// <inheritdoc/>
    public override string ToString() => $"[{string.Join(", ", Names)}]";

    internal Attachments With(string name, object value) => new(Values.SetItem(name, value));

    /// <summary>These, and the earlier ones that they do not replace.</summary>
    internal Attachments Over(Attachments earlier) => earlier.IsEmpty ? this : new(earlier.Values.SetItems(Values));
}
