using System.Globalization;
using System.Numerics;
using DMimo.Dsp;
using DMimo.Formats.Patterns.Sphere;
using DMimo.Formats.Text;

namespace DMimo.Formats.Patterns;

/// <summary>One <c>arrayant</c>: element patterns about their own centres, the elements' positions, and how they couple into ports.</summary>
internal sealed class QdantArray
{
    private const double MostWavenumberRadius = 160;

    // Writers round the default frequency to single precision or to six digits.
    private const double DefaultTolerance = 1e-5;

    // No array is packed this densely, but metres at a few gigahertz look so.
    private const double LeastSpacingWavelengths = 0.1;

    private static readonly string[] FieldTags = ["EthetaMag", "EthetaPhase", "EphiMag", "EphiPhase"];

    // Later versions of quadriga-lib write the second name of each pair.
    private static readonly (string Tag, string Newer)[] Tags =
    [
        ("CenterFrequency", "center_freq"), ("NoElements", "n_elements"), ("ElementPosition", "element_pos"), ("ElevationGrid", "elevation_grid"),
        ("AzimuthGrid", "azimuth_grid"), ("CouplingAbs", "port_weights_abs"), ("CouplingPhase", "port_weights_phase"),
        .. FieldTags.Zip(["e_theta_mag", "e_theta_phase", "e_phi_mag", "e_phi_phase"]),
    ];

    private readonly string _path;
    private readonly Dictionary<(string Tag, string Element), string> _texts;
    private readonly int _elements;
    private readonly double[] _thetasDeg;
    private readonly double[] _phisDeg;
    private readonly Vec3[] _phasesRad;
    private readonly Complex[]? _coupling;
    private readonly int _fineSteps;

    public QdantArray(string path, string id, Dictionary<(string Tag, string Element), string> texts)
    {
        (_path, Id, _texts) = (path, id, texts);
        FrequencyHz = Numbers("CenterFrequency", 1)?[0];
        double elements = Numbers("NoElements", 1)?[0] ?? 1;
        FileLimits.Check(path, elements, FileLimits.Ports, "elements");
        _elements = double.IsInteger(elements) && elements >= 1 ? (int)elements : throw Error("NoElements is not a whole number from 1");
        _thetasDeg = [.. (Numbers("ElevationGrid") ?? throw Error("ElevationGrid is missing")).Select(elevation => 90 - elevation)];
        _phisDeg = Numbers("AzimuthGrid") ?? throw Error("AzimuthGrid is missing");
        if (texts.Keys.FirstOrDefault(key => FieldTags.Contains(key.Tag) && !Enumerable.Range(1, _elements).Any(element => key.Element == Text(element))) is { Tag: not null } stray)
            throw Error($"{stray.Tag} has el={Spelling.Quote(stray.Element)}, but the elements count from 1 to {_elements}");

        // Without a frequency, positions are in wavelengths.
        double wavenumber = Math.Tau * (FrequencyHz ?? Physics.LightSpeedMPerS) / Physics.LightSpeedMPerS;
        _phasesRad = [.. (Numbers("ElementPosition", 3 * _elements) ?? new double[3 * _elements]).Chunk(3).Select(xyz => wavenumber * new Vec3(xyz[0], xyz[1], xyz[2]))];
        double radius = _phasesRad.Max(phase => phase.Length);
        if (!(radius <= MostWavenumberRadius))
            throw new InputException(path, FormattableString.Invariant($"an element is {radius / Math.Tau:G3} wavelengths from the origin"), "Give ElementPosition in metres and CenterFrequency in hertz.");
        int neededSteps = (int)Math.Ceiling(1.2 * radius) + 8;
        _fineSteps = radius > 0 && Math.Min(_thetasDeg.Length - 1, _phisDeg.Length / 2) < neededSteps ? Math.Max(36, neededSteps) : 0;

        double[]? sizes = Numbers("CouplingAbs"), phasesDeg = sizes is null ? null : Numbers("CouplingPhase", sizes.Length);
        _coupling = sizes?.Select((size, i) => Complex.FromPolarCoordinates(size, double.DegreesToRadians(phasesDeg?[i] ?? 0))).ToArray();
        if (sizes?.Length % _elements > 0)
            throw Error($"CouplingAbs has {sizes!.Length} values, which make no columns of {_elements} elements");
        FileLimits.Check(path, Ports, FileLimits.Ports, "ports");
    }

    public string Id { get; }

    public double? FrequencyHz { get; }

    public bool IsInWavelengths => MeansWavelengths(FrequencyHz);

    public double Samples => Math.Max(Ports, _elements) * Math.Max((double)_thetasDeg.Length * _phisDeg.Length, 2.0 * _fineSteps * (_fineSteps + 1));

    private int Ports => _coupling?.Length / _elements ?? _elements;

    /// <summary>QuaDRiGa's default frequency has a wavelength of 1 m, which makes an array fit any carrier.</summary>
    public static bool MeansWavelengths(double? frequencyHz) =>
        frequencyHz is not { } hertz || Math.Abs(hertz / Physics.LightSpeedMPerS - 1) < DefaultTolerance;

    public static string TagOf(string name) =>
        Array.Find(Tags, pair => name.Equals(pair.Tag, StringComparison.OrdinalIgnoreCase) || name.Equals(pair.Newer, StringComparison.OrdinalIgnoreCase)).Tag ?? name;

    public FarField ToField(PatternOptions options)
    {
        FarField elements = Refined(ReadElements(), options.IsPartialSphere);
        if (IsInWavelengths && FrequencyHz is not null && options.CarrierHz is { } carrierHz)
        {
            CheckSpacing(carrierHz);
            elements = elements with { FrequencyHz = carrierHz };
        }

        var field = elements with { Values = new Complex[2 * Ports * elements.ThetasDeg.Length * elements.PhisDeg.Length] };
        for (int i = 0; i < field.ThetasDeg.Length; i++)
        {
            for (int j = 0; j < field.PhisDeg.Length; j++)
                Combine(new Direction(double.DegreesToRadians(field.ThetasDeg[i]), double.DegreesToRadians(field.PhisDeg[j])).Unit, elements.At(i, j), field.At(i, j));
        }

        return field;
    }

    private static string Text(int element) => element.ToString(CultureInfo.InvariantCulture);

    private void CheckSpacing(double carrierHz)
    {
        double spacing = _phasesRad.Select(phase => (phase - _phasesRad[0]).Length / Math.Tau)
            .Where(length => length > 0)
            .DefaultIfEmpty(1)
            .Min();
        if (spacing < LeastSpacingWavelengths && carrierHz > 2 * Physics.LightSpeedMPerS)
        {
            throw new InputException(
                _path,
                "CenterFrequency is QuaDRiGa's default, so positions count in wavelengths, "
                    + FormattableString.Invariant($"but elements are only {spacing:G3} apart"),
                "If they are in metres, set CenterFrequency to the array's frequency in hertz.");
        }
    }

    private FarField ReadElements()
    {
        int directions = _thetasDeg.Length * _phisDeg.Length;
        var values = new Complex[directions * 2 * _elements];
        for (int column = 0; column < 2 * _elements; column++)
        {
            (int component, int element) = Math.DivRem(column, _elements);
            double[]? levelsDb = Numbers(FieldTags[2 * component], directions, element + 1), phasesDeg = Numbers(FieldTags[2 * component + 1], directions, element + 1);
            for (int i = 0; levelsDb is not null && i < directions; i++)
                values[i * 2 * _elements + column] = Complex.FromPolarCoordinates(Decibels.ToAmplitude(levelsDb[i]), double.DegreesToRadians(phasesDeg?[i] ?? 0));
        }

        return new(_path, FrequencyHz, _thetasDeg, _phisDeg, values);
    }

    // A grid that is fine enough for an element may be too coarse for the phase of its position. QuaDRiGa interpolates linearly too.
    private FarField Refined(FarField given, bool isPartialSphere)
    {
        if (_fineSteps == 0)
            return given;
        FarField coarse = SphereOrder.Apply(given);
        CutCheck.Apply(coarse, isPartialSphere);
        double[] closedPhisDeg = [.. coarse.PhisDeg, coarse.PhisDeg[0] + 360];
        double[] thetasDeg = FarField.Spread(coarse.ThetasDeg[0], coarse.ThetasDeg[^1], _fineSteps + 1), phisDeg = FarField.Spread(closedPhisDeg[0], closedPhisDeg[^1], 2 * _fineSteps + 1)[..^1];
        var fine = coarse with { ThetasDeg = thetasDeg, PhisDeg = phisDeg, Values = new Complex[thetasDeg.Length * phisDeg.Length * coarse.Width] };
        for (int at = 0; at < thetasDeg.Length * phisDeg.Length; at++)
        {
            (int i, int j) = Math.DivRem(at, phisDeg.Length);
            foreach ((int row, double rowWeight) in Neighbours(coarse.ThetasDeg, thetasDeg[i]))
            {
                foreach ((int column, double columnWeight) in Neighbours(closedPhisDeg, phisDeg[j]))
                    ComplexMath.AddScaled(fine.At(i, j), rowWeight * columnWeight, coarse.At(row, column % coarse.PhisDeg.Length));
            }
        }

        return fine;
    }

    private static (int Index, double Weight)[] Neighbours(double[] nodes, double x)
    {
        int after = Math.Clamp(nodes.Count(node => node <= x), 1, nodes.Length - 1);
        double share = (x - nodes[after - 1]) / (nodes[after] - nodes[after - 1]);
        return [(after - 1, 1 - share), (after, share)];
    }

    private void Combine(Vec3 direction, ReadOnlySpan<Complex> elements, Span<Complex> ports)
    {
        for (int element = 0; element < _elements; element++)
        {
            Complex shift = ComplexMath.Phasor(_phasesRad[element].Dot(direction));
            for (int port = _coupling is null ? element : 0, end = _coupling is null ? element + 1 : Ports; port < end; port++)
            {
                Complex weight = shift * (_coupling?[port * _elements + element] ?? 1);
                ports[port] += weight * elements[element];
                ports[Ports + port] += weight * elements[_elements + element];
            }
        }
    }

    private double[]? Numbers(string tag, int? count = null, int element = 1)
    {
        if (!_texts.TryGetValue((tag, Text(element)), out string? text))
            return null;
        var numbers = new List<double>();
        foreach (Range range in text.AsSpan().SplitAny(" \t\r\n,"))
        {
            if (text.AsSpan(range) is [_, ..] word)
            {
                numbers.Add(double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value
                    : tag.EndsWith("Mag", StringComparison.Ordinal) && word.Equals("-inf", StringComparison.OrdinalIgnoreCase) ? double.NegativeInfinity
                    : throw Error($"{Spelling.Quote(word)} in {tag} is not a finite number"));
            }
        }

        return numbers.Count == (count ?? Math.Max(1, numbers.Count)) ? [.. numbers] : throw Error($"{tag}{(FieldTags.Contains(tag) ? $" of element {element}" : "")} has {numbers.Count} values instead of {count ?? 1}");
    }

    private InputException Error(string problem) => new($"{_path}, arrayant {Spelling.Quote(Id)}", problem, "Export it again from QuaDRiGa.");
}
