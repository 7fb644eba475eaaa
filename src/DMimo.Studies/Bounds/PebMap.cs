using DMimo.Formats.Tables;
using DMimo.Reporting.Plots;

namespace DMimo.Studies;

/// <summary>The bound at the centres of a grid of cells: over the floor at one height, or over the area's plane if it is a wall.</summary>
internal sealed class PebMap
{
    private readonly SiteBound _bound;
    private readonly int _cells;
    private readonly int _across;
    private readonly int _up;
    private readonly Vec3[] _pointsM;
    private readonly double[] _pebsM;

    public PebMap(SiteBound bound, int cells, double? heightM = null)
    {
        (_bound, _cells) = (bound, cells);
        Area area = bound.Area;
        (_across, _up) = area.FreeAxes switch { { X: 0, Z: 1 } => (1, 2), { Y: 0, Z: 1 } => (0, 2), _ => (0, 1) };
        Vec3 origin = _up == 1 ? area.MinM with { Z = heightM ?? area.CentreM.Z } : area.MinM;
        _pointsM = [.. Enumerable.Range(0, cells * cells).Select(i => origin + area.SizeM.Times((i % cells + 0.5) / cells * Vec3.Axis(_across) + (i / cells + 0.5) / cells * Vec3.Axis(_up)))];
        _pebsM = bound.PebsM(_pointsM);
    }

    public PebStatistics Statistics => PebStatistics.Of(_pebsM);

    public string Plane => $"{"xyz"[3 - _across - _up]} = {_pointsM[0][3 - _across - _up]:0.###} m";

    /// <summary>The points with their bound, which is null where it is infinite.</summary>
    public IEnumerable<(Vec3 PointM, double? PebM)> Rows => _pointsM.Zip(_pebsM, (point, peb) => (point, double.IsFinite(peb) ? peb : (double?)null));

    public static IReadOnlyList<string> Files { get; } = ["peb_map.csv", "peb_map.svg"];

    public void Save(string folder, string note)
    {
        using (var table = new TableWriter(Path.Combine(folder, "peb_map.csv"), "x_m", "y_m", "z_m", "peb_m"))
        {
            foreach ((Vec3 point, double? peb) in Rows)
                table.Numbers(point, "F4").Number(peb, "G6").EndRow();
        }

        new Figure(ToPlot($"Position error bound at {Plane}")) { Note = note, FrameHeight = 480, PanelWidth = 760 }.Save(Path.Combine(folder, "peb_map.svg"));
    }

    /// <param name="title">The panel's title.</param>
    /// <param name="rangeM">The ends of the colour bar, so that several maps can share one.</param>
    public Plot ToPlot(string title, (double Low, double High)? rangeM = null)
    {
        double[,] millimetres = new double[_cells, _cells];
        for (int i = 0; i < _pebsM.Length; i++)
            millimetres[i / _cells, i % _cells] = 1000 * _pebsM[i];
        Area area = _bound.Area;
        double Low(int axis) => area.MinM[axis] - 0.5 * area.FixedAxes[axis];
        double High(int axis) => area.MaxM[axis] + 0.5 * area.FixedAxes[axis];
        Plot plot = new Plot(title, new($"{"xyz"[_across]} (m)"), new($"{"xyz"[_up]} (m)")) { IsEqualAspect = true }
            .Add(new HeatMap(millimetres, Low(_across), High(_across), Low(_up), High(_up), new("PEB (mm)") { IsLog = true, Min = 1000 * rangeM?.Low, Max = 1000 * rangeM?.High }) { HasContours = true });
        AccessPoint[] aps = [.. _bound.Aps.Select(bound => bound.Ap)];
        plot.Add(aps.Where(ap => ap.Array is not null).Select(ap => new Arrow(ap.PositionM[_across], ap.PositionM[_up], ap.Orientation[_across, 0], ap.Orientation[_up, 0]) { Colour = Palette.Vermilion }));
        plot.Add(new Series([.. aps.Select(ap => ap.PositionM[_across])], [.. aps.Select(ap => ap.PositionM[_up])]) { Line = LineStyle.None, Marker = Marker.Square, Colour = Palette.Vermilion });
        return plot.Add(aps.Take(32).Select(ap => new Label(ap.PositionM[_across], ap.PositionM[_up], ap.Id)));
    }
}
