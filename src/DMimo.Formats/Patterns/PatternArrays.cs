using System.Numerics;
using DMimo.Dsp;
using DMimo.Formats.Arrays;
using DMimo.Formats.Text;

namespace DMimo.Formats.Patterns;

/// <summary>A pattern as arrays in a MAT, HDF5 or NumPy file. A variable that is named as its quantity needs no line of profile.</summary>
internal sealed class PatternArrays
{
    private const string Port = "port", Frequency = "frequency", Theta = "theta", Phi = "phi", Polarisation = "polarisation";

    private static readonly string[] AxisNames = [Port, Frequency, Theta, "elevation", Phi, "azimuth", Polarisation, AxisMap.RealImaginary];
    private static readonly string[] Components = ["e_theta", "e_phi", "field"];
    private static readonly string[] Forms = ["", "_re", "_im", "_db", "_phase_deg"];
    private static readonly (string Axis, string Quantity)[] Coordinates = [(Frequency, "frequency_hz"), (Theta, "theta_deg"), (Phi, "phi_deg")];

    private readonly ArrayFile _file;
    private readonly PatternOptions _options;
    private readonly Lazy<ILookup<string, NumericArray>> _byLastName;

    private PatternArrays(ArrayFile file, PatternOptions options)
    {
        (_file, _options) = (file, options);
        _byLastName = new(() => file.List().OfType<NumericArray>().ToLookup(array => array.Name.Split('.', '/')[^1], StringComparer.OrdinalIgnoreCase));
        IEnumerable<string> coordinates = Coordinates.Select(coordinate => coordinate.Quantity);
        CheckKeys("variables", options.Variables?.Keys, coordinates.Concat(Components.SelectMany(component => Forms.Select(form => component + form))));
        CheckKeys("grid", options.Grid?.Keys, coordinates);
    }

    public static FarField[] Read(ArrayFile file, PatternOptions options) => new PatternArrays(file, options).Read();

    private FarField[] Read()
    {
        Component?[] found = [.. Components.Select(FindComponent)];
        if (found[0] is null && found[1] is null && found[2] is null && _file.List() is [NumericArray { Name: "" } only])
            found[2] = new(only, null, IsPolar: false, Conversion.None);
        (Component? v, Component? h) = (found[0] ?? found[1]) is null ? (found[2], found[2]) : (found[0], found[1]);
        if ((v ?? h) is not { First: var model } || (_options.Variables is null && (v is null || h is null)))
            throw new InputException(_file.Path, $"there is no variable {(v is null ? "e_theta" : "e_phi")}", "Name the field's variables in the array's section, such as variables: {e_theta: Ev, e_phi: Eh}. dmimo inspect lists them.");
        FileLimits.Check(model.Place, model.Count, 4 * FileLimits.ValuesInMemory, "values");
        bool isJoint = ReferenceEquals(v, h);
        var axes = new AxisMap(model, _options.Axes is null ? Deduce(model, isJoint) : Named(_options.Axes));
        if (axes.Length(Polarisation) != (isJoint ? 2 : 1))
            throw new InputException(model.Place, isJoint ? "field needs a polarisation axis of length 2, for Eθ and Eφ" : "e_theta and e_phi each hold one polarisation", axes.OrderCure);
        FileLimits.Check(model.Place, axes.Length(Port), FileLimits.Ports, "ports");
        double[] thetasDeg = Coordinate(Coordinates[1], axes) ?? throw Missing("theta_deg"), phisDeg = Coordinate(Coordinates[2], axes) ?? throw Missing("phi_deg");
        double[]? frequenciesHz = Coordinate(Coordinates[0], axes) ?? (axes.Length(Frequency) > 1 ? throw Missing("frequency_hz") : null);
        if (frequenciesHz?.Distinct().Count() < frequenciesHz?.Length)
            throw new InputException(_file.Path, "a frequency is given twice", "Name the vector of the pattern's frequencies.");

        Func<int, int, int, Complex[]>?[] readers = [v?.Open(model, axes), isJoint ? null : h?.Open(model, axes)];
        int ports = (int)axes.Length(Port), directions = thetasDeg.Length * phisDeg.Length;
        return [.. Enumerable.Range(0, frequenciesHz?.Length ?? 1).Select(frequency =>
        {
            var values = new Complex[directions * 2 * ports];
            for (int column = 0; column < 2 * ports; column++)
            {
                Complex[] sphere = readers[isJoint ? 0 : column / ports]?.Invoke(frequency, column / ports, column % ports) ?? [];
                for (int i = 0; i < sphere.Length; i++)
                    values[i * 2 * ports + column] = sphere[i];
            }

            return new FarField(_file.Path, frequenciesHz?[frequency], thetasDeg, phisDeg, values);
        })];
    }

    private void CheckKeys(string section, IEnumerable<string>? keys, IEnumerable<string> quantities)
    {
        string[] known = [.. quantities.SelectMany(Units.NamesFor).Select(name => name.Name)];
        if (keys?.FirstOrDefault(key => !known.Contains(key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            throw new InputException(_file.Path, $"{Spelling.Quote(unknown)} under {section} is no quantity of a pattern", Spelling.Suggest(unknown, known, "quantities"));
    }

    private string[] Named(IReadOnlyList<string> axes) =>
        [.. AxisMap.Check(axes, AxisNames, (problem, cure) => new(_file.Path, problem, cure)).Select(axis => axis switch { "elevation" => Theta, "azimuth" => Phi, _ => axis })];

    // Only where the lengths of the vectors leave no choice.
    private string[] Deduce(NumericArray model, bool isJoint)
    {
        long[] shape = [.. model.Shape.Where(length => length != 1)];
        (string Axis, double Length)[] known = [.. Coordinates.Select(coordinate => (coordinate.Axis, Find(coordinate.Quantity)?.Array.Count ?? 1)), (Polarisation, isJoint ? 2 : 1)];
        string[] names = [.. shape.Select(length => Array.Find(known, axis => axis.Length == length).Axis ?? Port)];
        bool IsPlaced(int angle) => names.Contains(Coordinates[angle].Axis) || Find(Coordinates[angle].Quantity)?.Array.Count == 1;
        const int ThetaCoordinate = 1, PhiCoordinate = 2;
        return names.Distinct().Count() == names.Length && known.All(axis => axis.Length == 1 || names.Contains(axis.Axis))
            && IsPlaced(ThetaCoordinate) && IsPlaced(PhiCoordinate)
            ? names
            : throw new InputException(model.Place, $"the order of the axes cannot be told from the shape {model.ShapeText}", "Add it to the array's section, such as axes: [port, frequency, theta, phi].");
    }

    private (NumericArray Array, Conversion Conversion)? Find(string quantity)
    {
        if (_options.Variables is { } given && Units.Find(quantity, given.ContainsKey) is var (key, conversion))
            return (_file.Find(given[key]), conversion);
        return Units.Find(quantity, name => _byLastName.Value[name].Count() == 1) is var (name, byName) ? (_byLastName.Value[name].First(), byName) : null;
    }

    private Component? FindComponent(string name) =>
        Find(name) is var (whole, _) ? new(whole, null, IsPolar: false, Conversion.None)
        : Find($"{name}_re") is var (real, _) ? new(real, (Find($"{name}_im") ?? throw Missing($"{name}_im")).Array, IsPolar: false, Conversion.None)
        : Find($"{name}_db") is var (level, _) && (Find($"{name}_phase_deg") ?? throw Missing($"{name}_phase_deg")) is var (phase, unit) ? new(level, phase, IsPolar: true, unit)
        : null;

    private double[]? Coordinate((string Axis, string Quantity) coordinate, AxisMap axes)
    {
        long length = axes.Length(coordinate.Axis);
        FileLimits.Check(_file.Path, length, FileLimits.Tones, $"values along the {coordinate.Axis} axis");
        (double[]? values, Conversion conversion) =
            _options.Grid is { } grid && Units.Find(coordinate.Quantity, grid.ContainsKey) is var (key, unit) ? (grid[key] is [var first, var last] && length > 2 ? FarField.Spread(first, last, (int)length) : [.. grid[key]], unit)
            : Find(coordinate.Quantity) is var (array, itsUnit) ? (array.ReadVector(), itsUnit)
            : (null, Conversion.None);
        if (values is not null && (values.Length != length || !values.All(double.IsFinite)))
            throw new InputException(_file.Path, $"{coordinate.Quantity} has {values.Count(double.IsFinite)} values, but the field has {length} along that axis", axes.OrderCure);
        return values?.Select(conversion.Apply).ToArray();
    }

    private InputException Missing(string quantity) =>
        new(_file.Path, $"there is no variable {quantity}", $"Name it in the array's section, as variables: {{{quantity}: NAME}}{(quantity.StartsWith("e_", StringComparison.Ordinal) ? "" : $", or give its values, as grid: {{{quantity}: [FIRST, LAST]}}")}.");

    /// <summary>A complex array, or two real ones: real and imaginary parts, or decibels and phases.</summary>
    private sealed record Component(NumericArray First, NumericArray? Second, bool IsPolar, Conversion PhaseUnit)
    {
        /// <summary>Reads the arrays, and returns what picks out the sphere of one frequency, polarisation and port.</summary>
        public Func<int, int, int, Complex[]> Open(NumericArray model, AxisMap axes)
        {
            if (new[] { First, Second ?? First }.FirstOrDefault(array => !array.Shape.SequenceEqual(model.Shape)) is { } odd)
                throw new InputException(odd.Place, $"its shape is {odd.ShapeText}, but that of {Spelling.Quote(model.Name)} is {model.ShapeText}", "Name parts of the same pattern.");
            ArrayBlock first = First.Read(), second = Second?.Read() ?? first;
            int[] Sphere(ArrayBlock block) =>
                [.. from theta in axes.Offsets(block, Theta, Enumerable.Range(0, (int)axes.Length(Theta))) from phi in Enumerable.Range(0, (int)axes.Length(Phi)) select theta + axes.Offset(block, Phi, phi)];
            int[] firstOffsets = Sphere(first), secondOffsets = Second is null ? firstOffsets : Sphere(second);
            StoredNumbers? others = Second is not null || axes.Has(AxisMap.RealImaginary) ? second.Real : first.Imaginary;
            return (frequency, polarisation, port) =>
            {
                int Origin(ArrayBlock block) => axes.Offset(block, Frequency, frequency) + axes.Offset(block, Polarisation, polarisation) + axes.Offset(block, Port, port);
                double[] a = new double[firstOffsets.Length], b = new double[a.Length];
                first.Real.Gather<double>(Origin(first), firstOffsets, a);
                others?.Gather<double>(Origin(second) + axes.Offset(second, AxisMap.RealImaginary, 1), secondOffsets, b);
                return [.. a.Zip(b, (x, y) => IsPolar ? Complex.FromPolarCoordinates(Decibels.ToAmplitude(x), double.DegreesToRadians(PhaseUnit.Apply(y))) : new(x, y))];
            };
        }
    }
}
