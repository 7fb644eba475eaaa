using DMimo.Bounds;
using DMimo.Formats.Tables;
using DMimo.Reporting.Plots;

namespace DMimo.Studies;

/// <summary>Where four APs stand: the geometry factor, and the paper's three layouts beside a planned one.</summary>
internal static class LayoutExperiments
{
    private const double PanelHeightM = 1.5;

    public static Area Room { get; } = new(default, new(10, 10, 3));

    public static IReadOnlyList<(string Name, Placement[] Panels)> PaperLayouts { get; } =
    [
        ("one side", [At(2, 0, 90), At(4, 0, 90), At(6, 0, 90), At(8, 0, 90)]),
        ("middle of each side", [At(5, 0, 90), At(10, 5, 180), At(5, 10, -90), At(0, 5, 0)]),
        ("corners", [At(0, 0, 45), At(10, 0, 135), At(10, 10, -135), At(0, 10, -45)]),
    ];

    /// <summary>A planner for the room's four walls, at a given height or any.</summary>
    public static Planner RoomPlanner(Band band, (double Low, double High) heightsM, Objective objective = Objective.Mean) => new(
        new(Room, [band.BoundOf(band.Panel, tabulate: true)], SnrDb: 20, Tilt.Exactly(Bench.TiltRad)), [.. Mount.SideNames.Take(4).Select(side => Mount.OfSide(side, Room, heightsM))], objective);

    public static void GeometryFactors(Bench bench)
    {
        const double DistanceM = 5;
        Band band = bench.Sub6;
        var plane = new Area(new(-1, -1, 0), new(1, 1, 0));
        var random = new Random(1);
        double[][] layouts = [.. Enumerable.Range(0, 300).Select(_ => Enumerable.Range(0, 4).Select(_ => Math.Tau * random.NextDouble()).ToArray())];
        using TableWriter table = bench.Table("geometry-factor", "snr_db", "epsilon", "normalised_d", "peb_m", "theorem_3_peb_m");
        var plot = new Plot("PEB against the geometry factor", new("|D| over its largest value"), new("PEB (m)") { IsLog = true });
        foreach ((int index, double snrDb) in ((double[])[10, 15, 20, 25]).Index())
        {
            (double distance, double azimuth, _, _) = band.BoundOf(band.Panel).Decoupled(new(DistanceM, 0, 0), band.ToneSnrDb(snrDb, DistanceM), Bench.TiltRad);
            foreach (double epsilon in (double[])[azimuth / distance, 1])
            {
                (double Share, double PebM)[] points = [.. layouts.Select(bearings =>
                {
                    (Vec3 Radial, Vec3 Theta, Vec3 Phi)[] frames = [.. bearings.Select(bearing => new Direction(Math.PI / 2, bearing).Frame())];
                    Mat3 information = frames.Aggregate(default(Mat3), (sum, frame) => sum + distance * (Mat3.Outer(frame.Radial) + epsilon * Mat3.Outer(frame.Phi)));
                    double share = GeometryFactor.Of(bearings.Select(bearing => (0.0, 0.25, bearing))).D.Magnitude, pebM = new ErrorBound(new(information), plane).PebM;
                    table.Number(snrDb).Number(epsilon, "G4").Number(share, "F4").Number(pebM, "G6").Number(GeometryFactor.Of(bearings.Select(bearing => (distance, epsilon * distance, bearing))).PebM, "G6").EndRow();
                    return (share, pebM);
                }).Order()];
                plot.Add(new Series([.. points.Select(point => point.Share)], [.. points.Select(point => point.PebM)])
                {
                    Name = $"{snrDb} dB, ε = {epsilon:0.##}",
                    Colour = Palette.Of(index),
                    Line = epsilon == 1 ? LineStyle.Dashed : LineStyle.Solid,
                });
            }
        }

        bench.Save("geometry-factor", $"Four APs at random bearings, 5 m from the UE and facing it, in the plane. ε is azimuth over distance information. Array: {band.PanelName}.", plot);
    }

    public static void Layouts(Bench bench)
    {
        Planner planner = RoomPlanner(bench.Sub6, (0, Room.MaxM.Z));
        (string Name, Placement[] Panels)[] layouts = [.. PaperLayouts, ("planned", planner.Plan(4, bench.Cancellation)!)];
        PebMap[] maps = [.. layouts.Select(layout => new PebMap(planner.BoundOf(layout.Panels), cells: 80, heightM: 1))];
        using TableWriter points = bench.Table("layouts", "layout", "x_m", "y_m", "z_m", "peb_m"), summary = bench.Table("layouts-summary", "layout", "mean_peb_m", "p95_peb_m", "max_peb_m");
        foreach (((string name, Placement[] panels), PebMap map) in layouts.Zip(maps))
        {
            foreach ((Vec3 point, double? peb) in map.Rows)
                points.Text(name).Numbers(point, "F4").Number(peb, "G5").EndRow();
            PebStatistics room = planner.Check(planner.BoundOf(panels));
            summary.Text(name).Number(room.MeanM, "G5").Number(room.P95M, "G5").Number(room.MaxM, "G5").EndRow();
        }

        (double, double) rangeM = (maps.Min(map => map.Statistics.MedianM) / 3, maps.Max(map => map.Statistics.P95M));
        string method = $"The bound at a height of 1 m in a room of 10 × 10 × 3 m, with 20 dB a tone at 1 m and a tilt of 45°. The paper's layouts are {PanelHeightM} m high. Array: {bench.Sub6.PanelName}.";
        bench.Save("layouts", method, [.. layouts.Zip(maps, (layout, map) => map.ToPlot($"Four panels: {layout.Name}", rangeM))]);
    }

    private static Placement At(double x, double y, double yawDeg) => new(new(new(x, y, PanelHeightM)), 0, 0, yawDeg, 0, 0);
}
