using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using DMimo.Dsp;
using DMimo.Formats.Text;

namespace DMimo.Formats.Patterns;

/// <summary>CST's plain far-field table of one port: θ, φ, the total, then two components as size and phase.</summary>
internal static partial class CstTable
{
    // The eighth is the axial ratio, which is not needed.
    private const int UsedColumns = 7;

    // Ludwig 3 components are the same at every φ of the pole, but for rounding; spherical ones change by their own size.
    private const double MostPoleChange = 0.01;

    private const string ExportCure = "Export the far field from a 3D plot, with the components Theta and Phi.";

    private enum Basis
    {
        Spherical,
        Ludwig3,
        Copolar,
        Circular,
    }

    public static bool Recognises(string path) => Heading().IsMatch(FirstLine(path));

    /// <summary>Whether the components refer to a polarisation that the file does not state.</summary>
    public static bool IsCopolar(string path) => FirstLine(path).Contains("Copol", StringComparison.OrdinalIgnoreCase);

    public static FarField Read(string path, double? carrierHz)
    {
        using var lines = new LineReader(path, "//");
        (string Name, string Unit)[] columns = [.. Column().Matches(lines.Next("its heading").Text)
            .Select(match => (Plain(match.Groups["name"].Value), Plain(match.Groups["unit"].Value)))];
        if (columns is not [("THETA", "DEG"), ("PHI", "DEG"), var total, var first, (_, "DEG"), var second, (_, "DEG"), ..])
            throw lines.Error("the columns are not Theta, Phi, a total and two components with phases", ExportCure);
        Basis basis = BasisOf([.. columns[3..UsedColumns].Select(column => column.Name)], lines);
        Func<double, double> firstSize = SizeOf(total.Name, first.Unit, lines), secondSize = SizeOf(total.Name, second.Unit, lines);

        var samples = new List<PatternSample>();
        while (lines.Read())
        {
            if (!lines.Text.AsSpan().ContainsAnyExcept('-'))
                continue;
            ReadOnlySpan<double> row = lines.NumbersOrInfinities();
            if (row.Length < columns.Length)
                throw lines.Error($"there are {row.Length} numbers for {columns.Length} columns", "Check that the file is whole.");
            Complex a = Component(firstSize(row[3]), row[4], lines), b = Component(secondSize(row[5]), row[6], lines);
            samples.Add(new(0, 0, row[0], row[1], a, b, lines.Line));
            FileLimits.Check(path, samples.Count, FileLimits.ValuesInMemory, "or more samples");
        }

        FarField field = PatternSamples.ToFields(InThetaAndPhi(samples, basis, path), path)[0];
        return field with { FrequencyHz = FrequencyInName(path, carrierHz) };
    }

    private static string FirstLine(string path)
    {
        using var lines = new LineReader(path, "//");
        return lines.Read() ? lines.Text : "";
    }

    private static string Plain(string text) => string.Concat(text.Where(char.IsLetter)).ToUpperInvariant();

    private static Basis BasisOf(string[] names, LineReader lines) => names switch
    {
        ["ABSTHETA", "PHASETHETA", "ABSPHI", "PHASEPHI"] => Basis.Spherical,
        ["ABSHORIZ", "PHASEHORIZ", "ABSVERTI" or "ABSVERT", "PHASEVERTI" or "PHASEVERT"] => Basis.Ludwig3,
        ["ABSCROSS", "PHASECROSS", "ABSCOPOL", "PHASECOPOL"] => Basis.Copolar,
        ["ABSLEFT", "PHASELEFT", "ABSRIGHT", "PHASERIGHT"] => Basis.Circular,
        _ => throw lines.Error("the components are not Theta and Phi, Ludwig 3 or circular", ExportCure),
    };

    // On a linear scale, directivity, gain and power are squares of the field.
    private static Func<double, double> SizeOf(string total, string unit, LineReader lines) => total switch
    {
        not ("ABSE" or "ABSV" or "ABSDIR" or "ABSGAIN" or "ABSGRLZ" or "ABSP") =>
            throw lines.Error("the quantity is not the E-field, directivity, gain or power", "Export one of those."),
        _ when unit.StartsWith("DB", StringComparison.Ordinal) => Decibels.ToAmplitude,
        "ABSE" or "ABSV" => size => size,
        _ => Math.Sqrt,
    };

    private static Complex Component(double size, double phaseDeg, LineReader lines) =>
        size == 0 ? 0
        : size > 0 && double.IsFinite(size + phaseDeg) ? Complex.FromPolarCoordinates(size, double.DegreesToRadians(phaseDeg))
        : throw lines.Error(
            "a size is negative, or a size or phase is not finite",
            "Check that the heading names the scale, dB or linear.");

    private static List<PatternSample> InThetaAndPhi(List<PatternSample> samples, Basis basis, string path)
    {
        bool isLudwig3 = (basis, IsSteadyAtPole(samples)) switch
        {
            (Basis.Spherical, _) => false,
            (Basis.Ludwig3, _) or (Basis.Copolar, not false) => true,
            (Basis.Circular, { } isSteady) => isSteady,
            _ => throw new InputException(path, "the file does not tell which axes its components refer to", ExportCure),
        };
        return samples.ConvertAll(sample =>
        {
            (Complex a, Complex b) = basis == Basis.Circular
                ? ((sample.V + sample.H) / Math.Sqrt(2), Complex.ImaginaryOne * (sample.V - sample.H) / Math.Sqrt(2))
                : (sample.V, sample.H);
            (double sin, double cos) = Math.SinCos(isLudwig3 ? double.DegreesToRadians(sample.PhiDeg) : 0);
            return sample with { V = cos * a + sin * b, H = cos * b - sin * a };
        });
    }

    // Null if the pole is missing or lies in a null.
    private static bool? IsSteadyAtPole(List<PatternSample> samples)
    {
        const double NullDb = -40;
        static double Power(PatternSample sample) => sample.V.Power() + sample.H.Power();
        PatternSample[] pole = [.. samples.Where(sample => sample.ThetaDeg == 0)];
        if (pole is not [var first, _, ..] || Power(first) <= Decibels.ToPower(NullDb) * samples.Max(Power))
            return null;
        return pole.All(other => (other.V - first.V).Power() + (other.H - first.H).Power() < MostPoleChange * Power(first));
    }

    // CST names a file like "farfield (f=5.6) [1].txt", in the project's unit, which only the carrier tells.
    private static double? FrequencyInName(string path, double? carrierHz)
    {
        if (carrierHz is not { } nearHz || NamedFrequency().Match(Path.GetFileName(path)) is not { Success: true } match)
            return null;
        double value = double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        return value > 0 ? value * Math.Pow(1000, Math.Round(Math.Log(nearHz / value, 1000))) : null;
    }

    [GeneratedRegex(@"^[^\[\]]+\[deg\.?\s*\][^\[\],;]+\[deg\.?\s*\]\s*Abs\s*\(", RegexOptions.IgnoreCase)]
    private static partial Regex Heading();

    [GeneratedRegex(@"\G(?<name>[^\[\]]+)\[(?<unit>[^\[\]]*)\]")]
    private static partial Regex Column();

    [GeneratedRegex(@"\(f=([0-9]+(?:\.[0-9]+)?)\)")]
    private static partial Regex NamedFrequency();
}
