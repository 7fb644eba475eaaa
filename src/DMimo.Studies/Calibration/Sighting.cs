namespace DMimo.Studies;

/// <summary>One UE at one step of a calibration recording, with the paths of every AP that was observing.</summary>
internal sealed class Sighting(int recording, long sequence, Vec3 positionM, IReadOnlyList<PathSet> paths)
{
    // Multipath errors are nearly the same within this distance, however long a UE stays there.
    private const double CellM = 0.3;

    private const double ShadowDb = 12;

    private readonly double? _typicalLevelDb = paths.Select(set => set.Paths.Max(path => LevelDb(set, path, positionM))).OfType<double>().Order().ToArray() is [_, ..] levels ? levels[levels.Length / 2] : null;

    public int Recording => recording;

    public long Sequence => sequence;

    public IReadOnlyList<PathSet> Paths => paths;

    /// <summary>The truth, or the current estimate.</summary>
    public Vec3 PositionM { get; set; } = positionM;

    /// <summary>Its place among the recording's rounds, in each of which every AP looks once at most.</summary>
    public long Round { get; init; }

    public double TimeS { get; init; }

    public Vec3 VelocityMPerS { get; init; }

    /// <summary>The UE's clock offset as a range, where only the APs are synchronised.</summary>
    public double OffsetM { get; set; }

    /// <summary>One over the number of sightings in its cell, so that each place counts once.</summary>
    public double Weight { get; set; } = 1;

    public (double, double, double) Cell { get; } = (Math.Floor(positionM.X / CellM), Math.Floor(positionM.Y / CellM), Math.Floor(positionM.Z / CellM));

    /// <summary>Whether a path is far weaker than the other APs' strongest. Behind a lasting blocker, the first echo would pass for a delay offset.</summary>
    public bool IsShadowed(PathSet set, PathEstimate path) => LevelDb(set, path, PositionM) < _typicalLevelDb - ShadowDb;

    private static double? LevelDb(PathSet set, PathEstimate path, Vec3 ueM) => path.PowerDb + 20 * Math.Log10(Math.Max(0.1, (ueM - set.Envelope.Ap.PositionM).Length));

    /// <summary>Where the UE was when one of the round's APs looked.</summary>
    public Vec3 PositionAt(double timeS) => PositionM + (timeS - TimeS) * VelocityMPerS;
}
