using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Host;

/// <summary>The keys of a profile that belong to no plugin.</summary>
internal sealed class SiteSettings
{
    public const int CurrentVersion = 1;

    [Description("The version of the profile format.")]
    public int Version { get; init; } = CurrentVersion;

    [Description("The carrier frequency."), Range(1e6, 1e13)]
    public double? CarrierHz { get; init; }

    [Description("Which clocks agree. ue: a delay is a range. aps: each step has one unknown offset. none: directions only.")]
    public Synchronisation Synchronisation { get; init; }

    [Description("The box in which a UE can be, such as {min_m: [0, 0, 0], max_m: [15, 6, 3]}.")]
    public required AreaSettings Area { get; init; }

    [Description("The antenna arrays, by name.")]
    public IReadOnlyDictionary<string, ArraySettings> Arrays { get; init; } = new Dictionary<string, ArraySettings>();

    [Description("The APs, each with an id and a position_m.")]
    public required IReadOnlyList<ApSettings> Aps { get; init; }

    [Description("How a truth file relates to the recording.")]
    public TruthSettings Truth { get; init; } = new();
}

internal sealed class AreaSettings
{
    [Description("The lowest corner."), Range(-1e8, 1e8)]
    public required Vec3 MinM { get; init; }

    [Description("The highest corner. Equal bounds on an axis fix that coordinate."), Range(-1e8, 1e8)]
    public required Vec3 MaxM { get; init; }
}

internal sealed class ApSettings
{
    [Description("Its name in the results.")]
    public required string Id { get; init; }

    [Description("The name of its array. A source of paths needs none.")]
    public string? Array { get; init; }

    [Description("The receiver channel that it is wired to. By default, its place in the list from 0."), Range(0, 1_000_000)]
    public int? Channel { get; init; }

    [Description("The origin of its array."), Range(-1e8, 1e8)]
    public required Vec3 PositionM { get; init; }

    [Description("Rz(yaw)·Ry(pitch)·Rx(roll) from local to global. The boresight is local +x, and positive pitch looks down.")]
    public OrientationSettings OrientationDeg { get; init; } = new();

    [Description("Subtracted from its delays."), Range(-1e-3, 1e-3)]
    public double DelayOffsetS { get; init; }

    [Description("Each port's gain beyond its pattern and its calibration, as dmimo calibrate finds it."), Range(-40, 40.0)]
    public IReadOnlyList<double>? PortGainsDb { get; init; }

    [Description("Each port's phase, likewise."), Range(-720, 720.0)]
    public IReadOnlyList<double>? PortPhasesDeg { get; init; }
}

internal sealed class OrientationSettings
{
    [Description("The turn about z, from +x towards +y."), Range(-720, 720.0)]
    public double Yaw { get; init; }

    [Description("The turn about y."), Range(-720, 720.0)]
    public double Pitch { get; init; }

    [Description("The turn about the boresight."), Range(-720, 720.0)]
    public double Roll { get; init; }
}
