using System.Numerics;
using DMimo.Antennas;
using DMimo.Geometry;

namespace DMimo.Tests;

/// <summary>Seeded inputs for property tests.</summary>
internal static class Any
{
    public const double CarrierHz = 5.6e9;
    public const double HalfWaveM = Physics.LightSpeedMPerS / CarrierHz / 2;

    public static Area Room { get; } = new(default, new(8, 6, 3));

    public static PatchPanel Panel { get; } = new(new(2, 4, HalfWaveM));

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    public static IdealArray IdealPanel(int rows, int columns, params Polarisation[] polarisations) => new(
        from row in Enumerable.Range(0, rows)
        from column in Enumerable.Range(0, columns)
        from polarisation in polarisations
        select new IdealPort(HalfWaveM * new Vec3(0, column - (columns - 1) / 2.0, row - (rows - 1) / 2.0), polarisation));

    public static SnapshotLayout Layout(int ports, int tones = 64) => new(ports, Enumerable.Range(0, tones).Select(tone => CarrierHz + 400e6 * (tone - (tones - 1) / 2.0) / tones));

    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();

    public static Vec3 PointIn(this Random random, Area area) => area.At(new(random.NextDouble(), random.NextDouble(), random.NextDouble()));

    public static Direction AnyDirection(this Random random) => new(random.Between(0.05, Math.PI - 0.05), random.Between(-Math.PI, Math.PI));

    public static Direction InFront(this Random random) => new(random.Between(1, 2.1), random.Between(-0.8, 0.8));

    public static AccessPoint[] Aps(this Random random, int count, AntennaArray array) => [.. Enumerable.Range(0, count).Select(index =>
        new AccessPoint(index, $"p{index}", random.PointIn(Room)) { Array = array, Orientation = Rotation.FromAngles(random.Between(-3, 3), random.Between(-1.5, 1.5), random.Between(-3, 3)) })];

    public static Complex[] Response(this ArrayPattern pattern, Direction direction)
    {
        var response = new Complex[2 * pattern.PortCount];
        pattern.Evaluate(direction, response);
        return response;
    }
}
