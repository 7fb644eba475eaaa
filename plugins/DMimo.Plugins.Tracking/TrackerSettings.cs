using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Tracking;

internal enum Motion
{
    ConstantVelocity,
    RandomWalk,
}

/// <summary>What all trackers share, so that they can be compared on equal terms.</summary>
internal abstract class TrackerSettings
{
    [Description("How a UE moves.")]
    public Motion Motion { get; init; } = Motion.ConstantVelocity;

    [Description("For random-walk: how far a UE moves from one step to the next, as a standard deviation along each axis."), Range(1e-6, 100.0)]
    public double StepStdM { get; init; } = 0.1;

    [Description("For constant-velocity: the deviation of a new UE's velocity along each axis."), Range(1e-3, 1000.0)]
    public double SpeedStdMS { get; init; } = 1.5;

    [Description("The number of UEs, if it is known. By default it is estimated."), Range(1, 10_000)]
    public int? Ues { get; init; }

    [Description("The detections that confirm a track."), Range(1, 1000)]
    public int ConfirmSteps { get; init; } = 2;

    [Description("How long after its last accepted measurement a track is still reported. Its label is kept for longer."), Range(0, 3600.0)]
    public double CoastS { get; init; } = 0.5;
}

/// <summary>The settings of a tracker with several motion modes.</summary>
internal abstract class ModeSettings : TrackerSettings
{
    [Description("For constant-velocity: the density of white acceleration in m²/s³, one level for each motion mode."), Range(1e-9, 1e6)]
    public IReadOnlyList<double> AccelerationNoise { get; init; } = [1e-4, 0.03, 10];

    [Description("How long a UE stays in one motion mode."), Range(1e-3, 1e6)]
    public double ModeDurationS { get; init; } = 5;
}
