using System.Text.RegularExpressions;
using DMimo.Dsp;
using DMimo.Formats.Arrays;
using DMimo.Formats.Patterns;
using DMimo.Formats.Patterns.Sphere;

namespace DMimo.Studies.Inspection;

/// <summary>Describes a pattern file, and suggests the array that would read it.</summary>
internal static partial class PatternInspection
{
    private const double OffBoresightDeg = 45;

    public static Findings OfFile(string path, string kind, bool isTable = false)
    {
        var findings = new Findings(kind);
        Add(path, PatternFile.ReadFields(path, new() { IsPartialSphere = true }), findings, isTable);
        return findings;
    }

    public static Findings OfHfssFile(string path)
    {
        Findings findings = OfFile(path, "HFSS far field of one port");
        if (ElementPositions.Locate([path])[0].PositionM is { } at)
            findings.Facts.Add($"HFSS's list of elements puts it at {Place(at)}, and it is moved there.");
        return findings;
    }

    public static Findings OfElementList(HfssElementList list)
    {
        const int MostListed = 16;
        var findings = new Findings($"HFSS list of {Findings.Counted(list.Elements.Count, "element pattern")}");
        findings.Facts.AddRange(list.Elements.Take(MostListed)
            .Select(element => $"{Path.GetFileName(element.File)} at {Place(element.PositionM)}"));
        IReadOnlyList<FarField> first = PatternFile.ReadFields(list.Elements[0].File, new());
        Add(list.Origin, first, findings, isTable: false, list.Elements.Count);
        return findings;
    }

    public static Findings OfCstTable(string path)
    {
        Findings findings = OfFile(path, "CST far-field table of one port", isTable: true);
        if (CstTable.IsCopolar(path))
            findings.Doubts.Add("The direction of Copol, which is taken to be y. If it is another, export Theta and Phi.");
        return findings;
    }

    public static Findings OfQdant(string path)
    {
        var findings = new Findings("QuaDRiGa array");
        IReadOnlyList<FarField> fields = PatternFile.ReadFields(path, new() { IsPartialSphere = true });
        Add(path, fields, findings, isTable: false);
        if (QdantArray.MeansWavelengths(fields[0].FrequencyHz))
            findings.Facts.Add("It has no frequency but QuaDRiGa's default, so positions count in wavelengths of any carrier.");
        return findings;
    }

    /// <summary>False unless the file has vectors that are named as a polar angle or elevation, and as an azimuth.</summary>
    public static bool TryArrays(ArrayFile file, NumericArray[] arrays, Findings findings)
    {
        NumericArray? Vector(Regex name) => arrays.FirstOrDefault(array => array is { IsVector: true, IsComplex: false } && name.IsMatch(array.Name));
        if ((Vector(ThetaName()) ?? Vector(ElevationName()), Vector(PhiName())) is not ({ } theta, { } phi)
            || arrays.Where(array => !array.IsVector && array.Shape.Contains((long)theta.Count) && array.Shape.Contains((long)phi.Count)).ToArray() is not [var field, ..] fields)
        {
            return false;
        }

        try
        {
            Add(file.Path, PatternArrays.Read(file, new()), findings, isTable: false);
            return true;
        }
        catch (InputException error)
        {
            findings.Facts.Add($"It looks like a pattern, but cannot be read without help. {error.Message}");
        }

        NumericArray? frequencies = Vector(FrequencyName());
        (double[] thetas, double[] phis, double highest) = (theta.ReadVector(), phi.ReadVector(), frequencies?.ReadVector().Max() ?? 0);
        string unit = thetas.Concat(phis).Max(Math.Abs) <= Math.Tau + 0.01 ? "rad" : "deg";
        string frequency = frequencies is null ? "" : $", frequency_{(highest >= 1e6 ? "hz" : "?")}: {Findings.Quoted(frequencies.Name)}";
        long[] shape = [.. field.Shape.Where(length => length != 1)];
        (string Axis, double? Length)[] known = [("theta", theta.Count), ("phi", phi.Count), ("frequency", frequencies?.Count)];
        string[] axes = [.. shape.Select(length => known.Where(axis => axis.Length == length).ToArray() is [var only] && shape.Count(other => other == length) == 1 ? only.Axis : Findings.Unknown)];
        findings.Profile.AddRange(
        [
            "arrays:", "  panel:", $"    pattern: {Findings.Quoted(file.Path)}",
            $"    variables: {{e_theta: {Findings.Unknown}, e_phi: {Findings.Unknown}, {(Vector(ThetaName()) is null ? "elevation" : "theta")}_{unit}: {Findings.Quoted(theta.Name)}, phi_{unit}: {Findings.Quoted(phi.Name)}{frequency}}}",
            $"    axes: [{string.Join(", ", axes)}]",
        ]);
        findings.Doubts.Add($"Which of {string.Join(", ", fields.Take(8).Select(array => array.Name))} holds which component of the field.");
        if (frequencies is not null && highest < 1e6)
            findings.Doubts.Add($"The unit of {frequencies.Name}: write frequency_ghz or frequency_mhz.");
        if (axes.Contains(Findings.Unknown))
            findings.Doubts.Add($"What the axes marked ? in [{string.Join(", ", shape)}] are. They are ambiguous among port, frequency, theta, phi, polarisation and re_im.");
        return true;
    }

    private static string Place(Vec3 positionM) =>
        FormattableString.Invariant($"[{positionM.X:G6}, {positionM.Y:G6}, {positionM.Z:G6}] m");

    private static void Add(string path, IReadOnlyList<FarField> fields, Findings findings, bool isTable, int? ports = null)
    {
        FarField given = fields[0], ordered = SphereOrder.Apply(given);
        bool isPartial = new SphereSampler(ordered).IsPartial;
        double[] frequenciesHz = [.. fields.Select(field => field.FrequencyHz).OfType<double>()];
        string band = frequenciesHz.Length == 0
            ? "no frequency"
            : $"{Findings.Counted(frequenciesHz.Length, "frequency")} from {Findings.Range(frequenciesHz)} Hz";
        findings.Facts.Add($"{Findings.Counted(ports ?? given.PortCount, "port")}, {band}");
        findings.Facts.Add($"{given.ThetasDeg.Length} polar angles from {Findings.Range(given.ThetasDeg)}°, {given.PhisDeg.Length} azimuths from {Findings.Range(given.PhisDeg)}°{(isPartial ? ": a part of the sphere" : "")}");
        findings.Profile.AddRange(["arrays:", "  panel:", $"    pattern: {Findings.Quoted(path)}", .. isPartial && isTable ? ["    partial_sphere: true"] : Array.Empty<string>()]);
        try
        {
            CutCheck.Apply(SphereOrder.Apply(fields[^1]), isPartialSphere: false);
        }
        catch (InputException error)
        {
            findings.Facts.Add($"It cannot be used as it is. {error.Message}");
        }

        if (ports is null && given.PortCount == 1)
            findings.Doubts.Add("The array's other ports. List their files in order, or put {port} in the name in place of its number.");
        if (Facing(ordered) is { } facing && double.RadiansToDegrees(Math.Acos(facing.Unit.X)) > OffBoresightDeg)
        {
            string place = FormattableString.Invariant($"θ = {double.RadiansToDegrees(facing.ThetaRad):F0}°, φ = {double.RadiansToDegrees(facing.PhiRad):F0}°");
            findings.Doubts.Add($"Its boresight. The power goes towards {place}, not along +x; rotation_deg turns it, and +z needs {{pitch: 90}}.");
        }
    }

    // The mean direction of the power, if it has one.
    private static Direction? Facing(FarField field)
    {
        (Vec3 sum, double total) = (default, 0);
        for (int at = 0; at < field.ThetasDeg.Length * field.PhisDeg.Length; at++)
        {
            (int i, int j) = Math.DivRem(at, field.PhisDeg.Length);
            var direction = new Direction(double.DegreesToRadians(field.ThetasDeg[i]), double.DegreesToRadians(field.PhisDeg[j]));
            double power = Math.Sin(direction.ThetaRad) * ComplexMath.Dot(field.At(i, j), field.At(i, j)).Real;
            (sum, total) = (sum + power * direction.Unit, total + power);
        }

        return sum.Length > 0.2 * total ? Direction.Of(sum) : null;
    }

    [GeneratedRegex(@"(^|[./])(th|theta\w*|zenith\w*)$", RegexOptions.IgnoreCase)]
    private static partial Regex ThetaName();

    [GeneratedRegex(@"(^|[./])(el|el_\w*|elev\w*)$", RegexOptions.IgnoreCase)]
    private static partial Regex ElevationName();

    [GeneratedRegex(@"(^|[./])(ph|phi\w*|az|az_\w*|azim\w*)$", RegexOptions.IgnoreCase)]
    private static partial Regex PhiName();

    [GeneratedRegex(@"(^|[./])(f|f_?[kmg]?hz|freq\w*)$", RegexOptions.IgnoreCase)]
    private static partial Regex FrequencyName();
}
