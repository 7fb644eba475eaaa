using System.Net.Sockets;
using System.Reflection;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace DMimo.Testing;

/// <summary>Finds the files and sockets that a plugin's objects hold in their fields.</summary>
internal static class Handles
{
    // The rest of the framework leads to threads, timers and caches, and from there to everything in the process.
    private static readonly string[] FollowedFrameworkTypes =
        ["System.IO.", "System.Collections.", "System.Linq.", "System.Net.Sockets.", "System.Text.Json.Utf8JsonWriter", "System.ValueTuple", "System.Lazy"];

    public static IEnumerable<SafeHandle> HeldBy(IEnumerable<object> roots)
    {
        var seen = new HashSet<object>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<object>(roots);
        while (pending.TryPop(out object? held))
        {
            if (held is SafeFileHandle or SafeSocketHandle)
                yield return (SafeHandle)held;
            foreach (object inner in seen.Add(held) ? Inside(held).OfType<object>() : [])
                pending.Push(inner);
        }
    }

    private static IEnumerable<object?> Inside(object held) => held switch
    {
        StageContext or Site or AccessPoint or AntennaArray or ArrayPattern => [],
        Delegate function => [function.Target],
        Array items => items.GetType().GetElementType() is { IsValueType: true, IsGenericType: false } ? [] : items.Cast<object?>(),
        _ when IsFollowed(held.GetType().FullName ?? "") => FieldsOf(held.GetType()).Select(field => field.GetValue(held)),
        _ => [],
    };

    private static bool IsFollowed(string type) =>
        type.Split('.')[0] is not ("System" or "Microsoft") || FollowedFrameworkTypes.Any(start => type.StartsWith(start, StringComparison.Ordinal));

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) => type is null ? [] : type
        .GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly)
        .Where(field => field.FieldType is { IsPrimitive: false, IsPointer: false, IsFunctionPointer: false }).Concat(FieldsOf(type.BaseType));
}
