using DMimo.Antennas;
using DMimo.Bounds;
using DMimo.Formats.Tables;
using DMimo.Reporting.Plots;

namespace DMimo.Studies;

/// <summary>What the paper's experiments share: its two bands, its UE, and where their results go.</summary>
internal sealed record Bench(string Folder, Band Sub6, Band MmWave, int Trials, CancellationToken Cancellation)
{
    public const double TiltRad = Math.PI / 4;

    public static Vec3 UeM { get; } = new(2, 2, 2);

    /// <summary>An area that fixes no coordinate.</summary>
    public static Area Everywhere { get; } = new(new(-10, -10, -10), new(10, 10, 10));

    public TableWriter Table(string name, params IEnumerable<string> columns) => new(Path.Combine(Folder, name + ".csv"), columns);

    public void Save(string name, string method, params Plot[] panels) =>
        new Figure(panels) { Note = $"Simulated data. {method}", Columns = Math.Min(2, panels.Length), PanelWidth = panels.Length > 1 ? 520 : 680 }.Save(Path.Combine(Folder, name + ".svg"));
}

/// <summary>One of the paper's two set-ups: a band, and a dual-polarised panel for it.</summary>
internal sealed class Band
{
    private readonly IdealPort[] _ports;

    private Band(double carrierHz, double bandwidthHz, int tones, (int Rows, int Columns) size, int[] subColumns, (AntennaArray Array, string Name)? own)
    {
        (CarrierHz, Size, SubColumns) = (carrierHz, size, subColumns);
        FrequenciesHz = [.. Enumerable.Range(0, tones).Select(tone => carrierHz + bandwidthHz * (tone / (tones - 1.0) - 0.5))];
        (Panel, PanelName) = own ?? (new PatchPanel(new(size.Rows, size.Columns, Physics.LightSpeedMPerS / carrierHz / 2)), "the built-in panel model");
        if (Panel.PortCount != 2 * size.Rows * size.Columns)
            throw new InputException(PanelName, $"the pattern has {Panel.PortCount} ports", $"The {Name} experiments need a dual-polarised {size.Rows}×{size.Columns} panel.");
        if (Panel is SampledArray sampled && (carrierHz < 0.97 * sampled.FrequenciesHz[0] || carrierHz > 1.03 * sampled.FrequenciesHz[^1]))
            throw new InputException(PanelName, $"the pattern does not cover {Name}", "Give one for that band, with its frequencies in hertz.");
        _ports = PortSurvey.NearestIdeal(Panel.At(carrierHz), carrierHz);
    }

    public string Name => $"{CarrierHz / 1e9} GHz";

    public double CarrierHz { get; }

    public double[] FrequenciesHz { get; }

    public (int Rows, int Columns) Size { get; }

    /// <summary>The widths of the sub-arrays that are compared.</summary>
    public int[] SubColumns { get; }

    public AntennaArray Panel { get; }

    public string PanelName { get; }

    public IReadOnlyList<IdealPort> Ports => _ports;

    public static Band Sub6((AntennaArray, string)? own) => new(5.6e9, 400e6, 32, (2, 4), [2, 3, 4], own);

    public static Band MmWave((AntennaArray, string)? own) => new(28e9, 800e6, 41, (4, 16), [4, 8, 16], own);

    /// <summary>The ports of the first columns, whatever order the pattern has them in.</summary>
    public int[] PortsOfColumns(int columns) => [.. Enumerable.Range(0, _ports.Length).OrderBy(port => _ports[port].PositionM.Y).Take(2 * Size.Rows * columns).Order()];

    public AntennaArray Realistic(int[] ports) => new PortSubset(Panel, ports);

    /// <summary>The same ports at the same places, isotropic, balanced and uncoupled.</summary>
    public AntennaArray Ideal(int[] ports) => new IdealArray(ports.Select(port => _ports[port]));

    /// <summary>The bound of an AP at the origin with this band's tones.</summary>
    public ApBound BoundOf(AntennaArray array, bool tabulate = false) => ApBound.Of(
        new(Bench.Everywhere, [new(0, "p1", default) { Array = array }]) { CarrierHz = CarrierHz }, _ => new() { Layout = new(array.PortCount, FrequenciesHz) }, tabulate)[0];

    /// <summary>The SNR of one tone at 1 m that gives the paper's receive SNR, that of all tones at one port, at a distance.</summary>
    public double ToneSnrDb(double receiveSnrDb, double distanceM) => receiveSnrDb + 10 * Math.Log10(distanceM * distanceM / FrequenciesHz.Length);
}
