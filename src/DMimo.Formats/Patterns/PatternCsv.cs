using System.Numerics;
using DMimo.Antennas;
using DMimo.Dsp;
using DMimo.Formats.Patterns.Sphere;
using DMimo.Formats.Tables;

namespace DMimo.Formats.Patterns;

/// <summary>Antenna patterns as a table with one sample a row.</summary>
internal static class PatternCsv
{
    internal static string[] Coordinates { get; } = ["port", "frequency_hz", "theta_deg", "phi_deg"];

    /// <summary>Reads <c>port,frequency_hz,theta_deg,phi_deg,e_theta_re,e_theta_im,e_phi_re,e_phi_im</c>.</summary>
    /// <exception cref="InputException">The file is missing, malformed or has gaps.</exception>
    public static SampledArray Read(string path) => PatternFile.Read(path);

    internal static IReadOnlyList<FarField> ReadFields(string path, bool isPartialSphere)
    {
        using var table = new TableReader(path, Coordinates);
        int[] at = [.. Coordinates.Select(table.Column)];
        Func<Complex> v = Component(table, "e_theta"), h = Component(table, "e_phi");
        var samples = new List<PatternSample>();
        while (table.Read())
        {
            double port = table.Number(at[0]);
            if (!double.IsInteger(port) || port is < 0 or > 1e6)
                throw table.Error("the port is not a whole number from 0", "Number the ports in the order in which they are sampled.");
            samples.Add(new((int)port, table.Number(at[1]), table.Number(at[2]), table.Number(at[3]), v(), h(), table.Line));
            FileLimits.Check(path, samples.Count, FileLimits.ValuesInMemory, "or more samples");
        }

        FarField[] fields = PatternSamples.ToFields(samples, path);
        if (!isPartialSphere)
            CheckIsWhole(fields[0]);
        return fields;
    }

    /// <summary>A table does not state its extent, so one that was cut short looks like a part of the sphere.</summary>
    internal static void CheckIsWhole(FarField field)
    {
        FarField ordered = SphereOrder.Apply(field);
        CutCheck.Apply(ordered, isPartialSphere: false);
        if (new SphereSampler(ordered) is { IsPartial: true } sphere)
        {
            (string name, double[] degrees) = sphere.Thetas.HasGap ? ("theta_deg", field.ThetasDeg) : ("phi_deg", field.PhisDeg);
            throw new InputException(
                field.Path,
                FormattableString.Invariant(
                $"{name} has {degrees.Length} values from {degrees[0]} to {degrees[^1]}, which leave out a part of the sphere"),
                "Check that the file is whole. If only this part was measured, add partial_sphere: true to the array.");
        }
    }

    private static Func<Complex> Component(TableReader table, string name)
    {
        (int real, int imaginary, int level, int phase) = (table.Column($"{name}_re"), table.Column($"{name}_im"), table.Column($"{name}_db"), table.Column($"{name}_phase_deg"));
        return real >= 0 && imaginary >= 0 ? () => new(table.Number(real), table.Number(imaginary))
            : level >= 0 && phase >= 0 ? () => table.IsMinusInfinity(level) ? 0 : Complex.FromPolarCoordinates(Decibels.ToAmplitude(table.Number(level)), double.DegreesToRadians(table.Number(phase)))
            : throw table.MissingColumn(level >= 0 ? $"{name}_phase_deg" : real >= 0 ? $"{name}_im" : $"{name}_re", $"Give {name}_re and {name}_im, or {name}_db and {name}_phase_deg.");
    }
}
