using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using DMimo.Antennas;

namespace DMimo.Host;

/// <summary>One of three ways to give an array.</summary>
internal sealed class ArraySettings
{
    [Description("A measured or solved pattern: CSV, .ffs, .ffd, .qdant, MAT, HDF5 or NumPy. Several files, or a name with * or {port}, give the ports in order."), FilePath]
    public IReadOnlyList<string>? Pattern { get; init; }

    [Description("Turns the pattern so that its boresight is +x. One that looks along +z needs {pitch: 90}.")]
    public OrientationSettings? RotationDeg { get; init; }

    [Description("Conjugates a pattern in which a delay turns the phase forwards.")]
    public bool Conjugate { get; init; }

    [Description("Says that a CSV pattern is meant to cover only a part of the sphere.")]
    public bool PartialSphere { get; init; }

    [Description("Chooses one of several arrays in a .qdant file.")]
    public string? Id { get; init; }

    [Description("The variables of a MAT, HDF5 or NumPy pattern, such as {e_theta: Ev, e_phi: Eh, elevation_rad: el, azimuth_rad: az, frequency_ghz: f}.")]
    public IReadOnlyDictionary<string, string>? Variables { get; init; }

    [Description("The axes of those variables, from port, frequency, theta, phi, polarisation and re_im.")]
    public IReadOnlyList<string>? Axes { get; init; }

    [Description("The angles and frequencies that such a file lacks: all values, or the first and the last, such as {theta_deg: [0, 180]}.")]
    public IReadOnlyDictionary<string, IReadOnlyList<double>>? Grid { get; init; }

    [Description("Ideal ports, in the order in which they are sampled.")]
    public IReadOnlyList<PortSettings>? Ports { get; init; }

    [Description("The built-in model of a dual-polarised patch panel.")]
    public PanelSettings? Panel { get; init; }

    [Description("The most memory for the table of its responses, which grows with the ports times the square of its width in wavelengths."), Range(0.001, TableSize.LargestGib)]
    public double MaxTableGib { get; init; } = 1;
}

internal sealed class PortSettings
{
    [Description("Its place in the array's frame."), Range(-100, 100.0)]
    public required Vec3 PositionM { get; init; }

    [Description("The field component that it responds to.")]
    public Polarisation Polarisation { get; init; }
}

internal sealed class PanelSettings
{
    private static readonly PatchPanelDesign Usual = new(2, 4, 0);

    [Description("The elements along local z."), Range(1, 32)]
    public int Rows { get; init; } = Usual.Rows;

    [Description("The elements along local y."), Range(1, 32)]
    public int Columns { get; init; } = Usual.Columns;

    [Description("The distance between elements. By default, half the carrier's wavelength."), Range(1e-5, 10.0)]
    public double? SpacingM { get; init; }

    [Description("The deviation of the ports' gains."), Range(0, 10.0)]
    public double ImbalanceDb { get; init; } = Usual.ImbalanceDb;

    [Description("The coupling between neighbouring elements."), Range(-200, -6.0)]
    public double CouplingDb { get; init; } = Usual.CouplingDb;

    [Description("A port's response to the other polarisation."), Range(-200, 0.0)]
    public double CrossPolarisationDb { get; init; } = Usual.CrossPolarisationDb;

    [Description("Chooses one panel of the production run.")]
    public int Seed { get; init; } = Usual.Seed;
}
