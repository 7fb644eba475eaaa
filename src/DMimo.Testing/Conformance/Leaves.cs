using System.Collections;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json;

namespace DMimo.Testing;

/// <summary>One plain value of a result, such as <c>[0].Position.MeanM.X</c>.</summary>
internal sealed record Leaf(string Path, object? Value)
{
    public bool IsFinite => Value is not double number || double.IsFinite(number);

    public override string ToString() => FormattableString.Invariant($"result{Path} is {Value ?? "null"}");
}

/// <summary>Takes a stage's result apart into plain values, which can be compared and outlast its buffers.</summary>
internal static class Leaves
{
    public static IEnumerable<Leaf> Of(object? value, string path = "") => value switch
    {
        null or string or bool or int or long or double => [new(path, value)],
        Leaf[] leaves => leaves.Select(leaf => leaf with { Path = path + leaf.Path }),
        AccessPoint ap => [new(path, ap.Id)],
        Snapshot snapshot => [.. Of(snapshot.Envelope, path), OfBuffer(snapshot.Parts, $"{path}.Values")],
        EncodedSnapshot encoded => Decoded(encoded, path),
        PathSet paths => [.. Of(paths.Envelope, path), .. Of(paths.Paths, $"{path}.Paths"), .. Of(paths.Profile, $"{path}.Profile"), .. Of(paths.Likelihood, $"{path}.Likelihood")],
        AngularLikelihood likelihood => [new(path, likelihood.LogValues.Contains(Half.NaN) ? double.NaN : Digest(MemoryMarshal.AsBytes(likelihood.LogValues)))],
        Attachments attachments => attachments.IsEmpty ? [] : [new(path, JsonSerializer.Serialize(attachments))],
        ReadOnlyMemory<float> buffer => [OfBuffer(buffer.Span, path)],
        (Complex v, Complex h) => Of(new[] { v.Real, v.Imaginary, h.Real, h.Imaginary }, path),

        // What a stage only passes on from its input is not its result.
        (AccessPoint ap, Measurement) => Of(ap, path),
        Measurement measurement => OfProperties(measurement with { Path = new() }, path),
        IEnumerable items => items.Cast<object?>().SelectMany((item, index) => Of(item, $"{path}[{index}]")),
        _ => OfProperties(value, path),
    };

    public static Leaf[] OfFiles(string folder) => [.. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal).Select(path =>
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return new Leaf($" file {Path.GetRelativePath(folder, path)}", Convert.ToHexString(SHA256.HashData(file), 0, 8));
    })];

    private static IEnumerable<Leaf> OfProperties(object record, string path) =>
        record.GetType().GetProperties().Where(property => property.CanWrite).SelectMany(property => Of(property.GetValue(record), $"{path}.{property.Name}"));

    private static Leaf[] Decoded(EncodedSnapshot encoded, string path)
    {
        using Snapshot snapshot = encoded.Decode();
        return [.. Of(snapshot, path)];
    }

    private static Leaf OfBuffer(ReadOnlySpan<float> values, string path)
    {
        foreach (float value in values)
        {
            if (!float.IsFinite(value))
                return new(path, (double)value);
        }

        return new(path, Digest(MemoryMarshal.AsBytes(values)));
    }

    private static string Digest(ReadOnlySpan<byte> bytes) => Convert.ToHexString(SHA256.HashData(bytes), 0, 8);
}
