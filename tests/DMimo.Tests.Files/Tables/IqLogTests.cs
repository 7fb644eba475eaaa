using System.Numerics;
using System.Text.RegularExpressions;
using DMimo.Tests.Files.Limits;

namespace DMimo.Tests.Files.Tables;

/// <summary>A Bluetooth locator's log, as loggers and scripts save it.</summary>
public sealed class IqLogTests : IDisposable
{
    private const string Profile = """
        carrier_hz: 2.44e9
        synchronisation: none
        area: {min_m: [0, 0, 1], max_m: [5, 5, 1]}
        arrays: {row: {ports: [{position_m: [0, -0.03, 0]}, {position_m: [0, 0.03, 0]}, {position_m: [0, 0, 0.04]}]}}
        aps: [{id: a, array: row, position_m: [0, 0, 2]}]
        source: ble-cte
        """;

    private static readonly string[] Reports = [.. Enumerable.Range(0, 4).Select(Report)];
    private static readonly string Clean = string.Join('\n', Reports);

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Forms =>
    [
        string.Join("\r\n\r\n", Reports.Reverse()),
        $"[{string.Join(", ", Reports)}]",
        $"[\n  {string.Join(",\n  ", Reports).Replace(", ", ",\n    ", StringComparison.Ordinal).Replace("}", ",\n  }", StringComparison.Ordinal)}\n]",
        Clean.Replace("channel", "Channel", StringComparison.Ordinal).Replace("2024-07-01", "01.07.2024", StringComparison.Ordinal),
        Regex.Replace(Clean, @"(?<=: |, |\[)(-?\d+)(?=[,\]])", "\"$1.0\""),
        Clean.Replace("{", """{"note": "a \"}\"", "tag": {"id": 1}, """, StringComparison.Ordinal),
    ];

    [Theory]
    [MemberData(nameof(Forms))]
    public async Task Every_form_gives_the_same_paths(string log)
    {
        Assert.DoesNotContain("warning", (await RunAsync(log)).Error);
        string[] paths = File.ReadAllLines(_folder["out/paths.csv"]);
        await RunAsync(Clean);

        Assert.Equal(File.ReadAllLines(_folder["out/paths.csv"]), paths);
        Assert.Equal(["0", "0.1", "0.2", "0.3"], paths.Skip(1).Select(row => row.Split(',')[0]).Distinct());
    }

    [Fact]
    public async Task A_line_that_was_cut_costs_only_itself()
    {
        ToolResult result = await RunAsync(string.Join("\r\n", Reports[0], Reports[1][..5], Reports[2], Reports[3]));

        Assert.Contains("line 2: it is not a JSON object", result.Error);
        Assert.Equal(3, (int)Dmimo.Summary(_folder["out"])["ap_snapshots"]);
    }

    [Fact]
    public async Task A_date_that_may_have_the_day_or_the_month_first_is_refused() =>
        Assert.Matches("error: .*with the year first", (await RunAsync(Clean.Replace("2024-07-01", "01/07/2024", StringComparison.Ordinal))).Error);

    [Fact]
    public async Task A_damaged_log_is_read_or_refused()
    {
        for (int seed = 0; seed < Damage.Cases / 4; seed++)
        {
            ToolResult result = await RunAsync(System.Text.Encoding.UTF8.GetString(Damage.Of(System.Text.Encoding.UTF8.GetBytes(Clean), seed)));
            Assert.True(result.Status is 0 or 2, $"Seed {seed}: {result.Error}");
        }
    }

    [Fact]
    public async Task Inspect_knows_a_log() => Assert.Contains("plugin: ble-cte", (await Dmimo.SucceedAsync("inspect", _folder.Write("a.json", Clean))).Output);

    public void Dispose() => _folder.Dispose();

    // A tone of 250 kHz: eight reference samples 1 µs apart, then rounds of three ports 2 µs apart.
    private static string Report(int packet)
    {
        IEnumerable<Complex> samples = Enumerable.Range(0, 20).Select(i => Complex.FromPolarCoordinates(100, i < 8 ? Math.PI / 2 * i : Math.PI / 2 * (2 * i - 7) + 0.2 * (packet + 1) * ((i - 8) % 3)));
        string parts = string.Join(", ", samples.SelectMany(sample => new[] { (int)sample.Real, (int)sample.Imaginary }));
        return $$"""{"channel": 7, "rssi": -60, "sequence": {{(65534 + packet) % 65536}}, "samples": [{{parts}}], "date": "2024-07-01 20:22:33.{{packet}}"}""";
    }

    private Task<ToolResult> RunAsync(string log) =>
        Dmimo.RunAsync("run", Path.GetDirectoryName(_folder.Write("logs/IQ_a.json", log)), "--profile", _folder.Write("p.yaml", Profile), "--out", _folder["out"]);
}
