using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using DMimo.Antennas;

namespace DMimo.Host;

/// <summary>One of three ways to give an array.</summary>
internal sealed class ArraySettings
{
    [Description("A measured or solved pattern."), FilePath]
    public string? Pattern { get; init; }

    [Description("Ideal ports, in the order in which they are sampled.")]
    public IReadOnlyList<PortSettings>? Ports { get; init; }

    [Description("The built-in model of a dual-polarised patch panel.")]
    public PanelSettings? Panel { get; init; }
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
