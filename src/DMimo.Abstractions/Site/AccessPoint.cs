using System.Numerics;

namespace DMimo;

/// <summary>One receiver: a panel, a locator or a ranging anchor.</summary>
/// <param name="Index">Its place in <see cref="Site.Aps"/>.</param>
/// <param name="Id">Its name in the profile and the results.</param>
/// <param name="PositionM">The origin of its local frame.</param>
public sealed record AccessPoint(int Index, string Id, Vec3 PositionM)
{
    /// <summary>The rotation from its local frame, whose +x is the boresight, to the global one.</summary>
    public Mat3 Orientation { get; init; } = Mat3.Identity;

    /// <summary>Its antennas, if the profile gives them.</summary>
    public AntennaArray? Array { get; init; }

    /// <summary>The receiver channel that it is wired to.</summary>
    public int Channel { get; init; }

    /// <summary>What the measurement model subtracts from its delays.</summary>
    public double DelayOffsetS { get; init; }

    /// <summary>Each port's complex gain beyond its pattern and its calibration. The host divides snapshots by it.</summary>
    internal IReadOnlyList<Complex>? PortGains { get; init; }

    /// <summary>The local direction in which it sees a global point.</summary>
    public Direction DirectionTo(Vec3 pointM) => Direction.Of(Orientation.TransposedTimes(pointM - PositionM));
}
