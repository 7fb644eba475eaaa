using System.Numerics;

namespace DMimo.Formats.Patterns;

/// <summary>The fields of some ports at one frequency, on the file's own grid, whose angles may have any order and range.</summary>
/// <param name="Path">The file.</param>
/// <param name="FrequencyHz">The frequency, if the file gives one.</param>
/// <param name="ThetasDeg">The polar angles.</param>
/// <param name="PhisDeg">The azimuths.</param>
/// <param name="Values">[θ, φ, (V, H), port], with the port fastest.</param>
internal sealed record FarField(string Path, double? FrequencyHz, double[] ThetasDeg, double[] PhisDeg, Complex[] Values)
{
    public int PortCount => Width / 2;

    /// <summary>The values in one direction.</summary>
    public int Width => Values.Length / (ThetasDeg.Length * PhisDeg.Length);

    /// <summary>The origin and axes of the angles, where the file states them. Ports can be joined only if theirs agree.</summary>
    public string Frame { get; init; } = "";

    /// <summary>Where each port's phases refer to, if that is not the origin.</summary>
    public IReadOnlyList<Vec3>? PositionsM { get; init; }

    public Span<Complex> At(int theta, int phi) => Values.AsSpan((theta * PhisDeg.Length + phi) * Width, Width);

    public static double[] Spread(double first, double last, int count) => [.. Enumerable.Range(0, count).Select(i => count > 1 ? first + (last - first) * i / (count - 1) : first)];

    /// <summary>The ports of several files, in their order, as one array.</summary>
    public static FarField Join(IReadOnlyList<FarField> parts)
    {
        FarField first = parts[0];
        if (parts.FirstOrDefault(part => !part.ThetasDeg.SequenceEqual(first.ThetasDeg) || !part.PhisDeg.SequenceEqual(first.PhisDeg) || part.Frame != first.Frame) is { } odd)
            throw new InputException(odd.Path, $"its {(odd.Frame == first.Frame ? "directions" : "origin or axes")} differ from those of {first.Path}", "Export every port on one grid, about one origin.");
        if (parts.Count == 1)
            return first;
        int ports = parts.Sum(part => part.PortCount), rows = 2 * first.ThetasDeg.Length * first.PhisDeg.Length, port = 0;
        FileLimits.Check(first.Path, ports, FileLimits.Ports, "ports");
        var values = new Complex[rows * ports];
        foreach (FarField part in parts)
        {
            for (int row = 0, count = part.PortCount; row < rows; row++)
                part.Values.AsSpan(row * count, count).CopyTo(values.AsSpan(row * ports + port));
            port += part.PortCount;
        }

        Vec3[]? positionsM = first.PositionsM is null ? null : [.. parts.SelectMany(part => part.PositionsM!)];
        return first with { Values = values, PositionsM = positionsM };
    }
}
