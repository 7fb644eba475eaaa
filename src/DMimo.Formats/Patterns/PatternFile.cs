using System.Numerics;
using DMimo.Antennas;
using DMimo.Formats.Arrays;
using DMimo.Formats.Patterns.Sphere;
using DMimo.Formats.Text;

namespace DMimo.Formats.Patterns;

/// <summary>Reads an array's pattern from files of any supported format.</summary>
internal static class PatternFile
{
    private const double LowestFrequencyHz = 1e6;

    /// <summary>Reads one file, or all that a path with <c>*</c> or <c>{port}</c> matches.</summary>
    public static SampledArray Read(string path) => Read([path], new());

    /// <summary>At each frequency, the ports follow each other in the order of the files.</summary>
    public static SampledArray Read(IReadOnlyList<string> paths, PatternOptions options)
    {
        var fields = new List<FarField>();
        foreach ((string path, Vec3? positionM) in ElementPositions.Locate(paths.SelectMany(Expand)))
        {
            fields.AddRange(ReadFields(path, options)
                .Select(field => positionM is { } at ? field with { PositionsM = [at] } : field));
            FileLimits.Check(path, fields.Sum(field => field.Values.Length / 2.0), FileLimits.ValuesInMemory, "samples");
        }

        (double FrequencyHz, FarField Field)[] byFrequency = [.. fields.GroupBy(field => FrequencyOf(field, options)).OrderBy(group => group.Key).Select(group => (group.Key, FarField.Join([.. group])))];
        FarField highest = byFrequency[^1].Field;
        if (byFrequency.FirstOrDefault(entry => entry.Field.PortCount != highest.PortCount) is { Field: { } odd } entry)
            throw new InputException(odd.Path, FormattableString.Invariant($"there are {odd.PortCount} ports at {entry.FrequencyHz} Hz, but {highest.PortCount} at {byFrequency[^1].FrequencyHz} Hz"), "Give every port the same frequencies.");
        FarField[] ordered = [.. byFrequency.Select(entry => SphereOrder.Apply(entry.Field))];
        CutCheck.Apply(ordered[^1], options.IsPartialSphere);
        int addedModes = ElementPositions.AddedModes(highest, byFrequency[^1].FrequencyHz);
        SphereGrid grid = Regridding.GridFor(ordered[^1], options.Rotation is not null, addedModes);
        FileLimits.Check(highest.Path, (double)grid.ThetaCount * grid.PhiCount * highest.PortCount * ordered.Length, FileLimits.ValuesInMemory, "samples on the whole sphere");
        return new(
            grid,
            [.. byFrequency.Select(entry => entry.FrequencyHz)],
            [.. ordered.Select((field, i) => Samples(field, byFrequency[i].FrequencyHz, grid, options))]);
    }

    /// <summary>One file's fields as it gives them.</summary>
    public static IReadOnlyList<FarField> ReadFields(string path, PatternOptions options)
    {
        using ArrayFile? arrays = ArrayFile.TryOpen(path);
        if (arrays is not null)
            return PatternArrays.Read(arrays, options);
        if ((options.Variables ?? options.Grid ?? (object?)options.Axes) is not null)
            throw new InputException(path, "variables, grid and axes are given, but this is no MAT, HDF5 or NumPy file", "Remove them from the array's section.");
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".FFS" => CstFarField.Read(path),
            ".FFD" => HfssFarField.Read(path),
            ".QDANT" or ".XML" => QdantFile.Read(path, options),
            _ when CstTable.Recognises(path) => [ReadCstTable(path, options)],
            _ => PatternCsv.ReadFields(path, options.IsPartialSphere),
        };
    }

    private static FarField ReadCstTable(string path, PatternOptions options)
    {
        FarField field = CstTable.Read(path, options.CarrierHz);
        if (!options.IsPartialSphere)
            PatternCsv.CheckIsWhole(field);
        return field;
    }

    private static Complex[] Samples(FarField field, double frequencyHz, SphereGrid grid, PatternOptions options)
    {
        Complex[] values = Checked(Regridding.Onto(grid, field, options.Rotation), field.Path, options.Conjugate);
        if (field.PositionsM?.Select(position => options.Rotation * position ?? position) is { } turnedM)
            ElementPositions.Shift(values, grid, [.. turnedM], frequencyHz);
        return values;
    }

    private static IEnumerable<string> Expand(string path) =>
        !FilePattern.IsPattern(path) ? [path]
        : FilePattern.Match(path) is [_, ..] files ? files.Select(file => file.Path)
        : throw new InputException(path, "no file matches", "Check the path; a path in a profile is relative to the profile.");

    // Whole hertz, so that 5.6 GHz and 5600 MHz are one frequency.
    private static double FrequencyOf(FarField field, PatternOptions options) => (field.FrequencyHz ?? options.CarrierHz) switch
    {
        null => throw new InputException(field.Path, "the pattern has no frequency", "Use it in a profile that gives carrier_hz."),
        >= LowestFrequencyHz and < 1e15 and double frequencyHz => Math.Round(frequencyHz),
        var value => throw new InputException(
            field.Path,
            FormattableString.Invariant($"the pattern has a frequency of {value:G6} Hz"),
            value is > 0 and < LowestFrequencyHz ? "Its frequencies look like GHz or MHz; give them in hertz, or name the column or variable frequency_ghz or frequency_mhz." : "Give frequencies in hertz."),
    };

    private static Complex[] Checked(Complex[] values, string path, bool conjugate)
    {
        double energy = Dsp.ComplexMath.Dot(values, values).Real;
        if (!(energy > 0 && double.IsFinite(energy)))
            throw new InputException(path, energy == 0 ? "the field is zero everywhere at some frequency" : "the field has values that are NaN, infinite or far too large", "Export the pattern again, with only the directions that were measured.");
        return conjugate ? Array.ConvertAll(values, Complex.Conjugate) : values;
    }
}
