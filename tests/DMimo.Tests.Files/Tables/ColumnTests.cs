using System.Globalization;

namespace DMimo.Tests.Files.Tables;

/// <summary>Which columns of a paths table are read.</summary>
public sealed class ColumnTests : IDisposable
{
    private const double LightMPerS = 299_792_458;

    private readonly RangeLog _log = new();

    [Theory]
    [InlineData("range_m", 1)]
    [InlineData("Range (mm)", 1000)]
    public async Task A_range_is_a_delay_and_the_result_replays_without_a_warning(string name, double perMetre)
    {
        ToolResult result = await Dmimo.SucceedAsync(_log.Arguments($"time_s,ap,{name}", Rows(row => $"{row.RangeM * perMetre}")));
        File.Copy(_log.Folder["out/paths.csv"], _log.Folder["own.csv"]);
        ToolResult replay = await Dmimo.SucceedAsync(
            "run", _log.Folder["own.csv"], "--profile", _log.Folder["profile.yaml"], "--out", _log.Folder["again"]);

        Assert.DoesNotContain("warning", result.Error + replay.Error);
        Assert.Equal(RangeLog.Rows.Select(row => row.RangeM), RangesM(), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public async Task Delays_count_before_ranges_and_every_ignored_column_is_named()
    {
        ToolResult result = await Dmimo.SucceedAsync(
            _log.Arguments("time_s,ap,range_m,delay_s,RSSI,", Rows(row => $"7,{row.RangeM / LightMPerS},-60,")));

        Assert.Contains("the columns 'range_m', 'rssi' are ignored. Where a table has both", result.Error);
        Assert.Equal(RangeLog.Rows.Select(row => row.RangeM), RangesM(), (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Contains("ignored: range_m, rssi", (await Dmimo.SucceedAsync("inspect", _log.Folder["paths.csv"])).Output);
    }

    [Fact]
    public async Task Ranges_of_unknown_precision_are_named_and_leave_the_angles_usable()
    {
        string[] arguments = _log.Arguments("time_s,ap,range_m,azimuth_deg", Rows(row => $"{row.RangeM},30"));
        _log.Folder.Write(
            "profile.yaml", File.ReadAllText(_log.Folder["profile.yaml"]).Replace("range_std_m: 0.05, ", "", StringComparison.Ordinal));

        Assert.Matches("'range_m' is ignored.*source.range_std_m", (await Dmimo.SucceedAsync(arguments)).Error);
    }

    public void Dispose() => _log.Dispose();

    private static IEnumerable<FormattableString> Rows(Func<RangeLog.Reading, FormattableString> cells) =>
        RangeLog.Rows.Select(row => (FormattableString)$"{row.TimeS},a{row.Ap},{FormattableString.Invariant(cells(row))}");

    private IEnumerable<double> RangesM() =>
        _log.Paths.Select(row => LightMPerS * double.Parse(row.Split(',')[2], CultureInfo.InvariantCulture));
}
