using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using DMimo.Sounding;

namespace DMimo.Plugins.Simulator;

internal sealed class SimulatorSettings : FolderSettings
{
    [Description("The number of snapshots."), Range(1, 100_000_000)]
    public int Steps { get; init; } = 200;

    [Description("Chooses the scatterers, the hardware and the noise.")]
    public int Seed { get; init; } = 1;

    [Description("The SNR of one tone at an isotropic port 1 m from a UE."), Range(-40, 120.0)]
    public double SnrDb { get; init; } = 25;

    [Description("The UEs. By default, one that tours the area.")]
    public IReadOnlyList<UeSettings>? Ues { get; init; }

    [Description("People or pillars: upright cylinders that shadow lines of sight.")]
    public IReadOnlyList<BlockerSettings> Blockers { get; init; } = [];

    [Description("The lowest corner of the room. By default the room just holds the area and the APs.")]
    public Vec3? RoomMinM { get; init; }

    [Description("The highest corner of the room.")]
    public Vec3? RoomMaxM { get; init; }

    [Description("The most reflections on one path."), Range(0, 4)]
    public int Reflections { get; init; } = 2;

    [Description("The walls' relative permittivity."), Range(1, 1e6)]
    public double WallPermittivity { get; init; } = 5;

    [Description("The walls' loss tangent."), Range(0, 1e6)]
    public double WallLossTangent { get; init; } = 0.1;

    [Description("Small objects at random places."), Range(0, 1000)]
    public int Scatterers { get; init; } = 8;

    [Description("The power of the diffuse tail at a port, against a line of sight of 1 m."), Range(-200, 20.0)]
    public double DiffuseDb { get; init; } = -24;

    [Description("The time in which the diffuse power falls by a factor e."), Range(1e-10, 2e-7)]
    public double DiffuseDecayS { get; init; } = 18e-9;

    [Description("The relative error of each port's gain, which no calibration sees."), Range(0, 1.0)]
    public double PortError { get; init; } = 0.03;

    [Description("How far each AP really is from its surveyed position, along each axis."), Range(0, 10.0)]
    public double SurveyErrorM { get; init; }

    [Description("The same for each angle of its orientation."), Range(0, 45.0)]
    public double SurveyErrorDeg { get; init; }

    [Description("Whether the receivers colour the signal, so that it needs back-to-back calibration with a 5 ns cable. A written recording always has this.")]
    public bool ReceiverResponses { get; init; }
}

internal class WalkerSettings
{
    [Description("The corners of a route, which is walked to and fro.")]
    public required IReadOnlyList<Vec3> WaypointsM { get; init; }

    [Description("The speed along it."), Range(0, 100.0)]
    public double SpeedMS { get; init; } = 0.5;
}

internal sealed class UeSettings : WalkerSettings
{
    [Description("The angle of its dipole from the vertical, towards +x."), Range(-180, 180.0)]
    public double TiltDeg { get; init; }

    [Description("When it starts to send."), Range(0, 1e9)]
    public double StartS { get; init; }

    [Description("When it stops. By default, never."), Range(0, 1e9)]
    public double? EndS { get; init; }
}

internal sealed class BlockerSettings : WalkerSettings
{
    [Description("The cylinder's radius."), Range(0.01, 100.0)]
    public double RadiusM { get; init; } = 0.25;

    [Description("The loss in its full shadow."), Range(0, 200.0)]
    public double LossDb { get; init; } = 20;
}
