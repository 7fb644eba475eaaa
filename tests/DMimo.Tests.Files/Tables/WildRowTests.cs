using static System.FormattableString;

namespace DMimo.Tests.Files.Tables;

public sealed class WildRowTests : IDisposable
{
    private const string Header = "time_s,ap,range_m,theta_deg,phi_deg,power_db,range_std_m";

    private readonly RangeLog _log = new();

    [Theory]
    [InlineData(2, "4294967.295", "ue")]
    [InlineData(2, "4294967.295", "aps")]
    [InlineData(2, "-2147483.648", "ue")]
    [InlineData(2, "65.535", "ue")]
    [InlineData(2, "655.35", "aps")]
    [InlineData(2, "-1", "ue")]
    [InlineData(2, "inf", "ue")]
    [InlineData(2, "1e999", "ue")]
    [InlineData(2, "ovf", "ue")]
    [InlineData(0, "4294967.295", "ue")]
    [InlineData(0, "inf", "ue")]
    [InlineData(3, "255", "ue")]
    [InlineData(4, "-32768", "ue")]
    [InlineData(5, "3.4e38", "ue")]
    [InlineData(6, "-1", "ue")]
    public async Task One_impossible_value_costs_only_its_row(int column, string value, string synchronisation)
    {
        const int Wild = 88;

        string warnings = (await Dmimo.SucceedAsync(
            Arguments(column, (row, cell) => row == Wild ? value : cell, "--set", $"synchronisation={synchronisation}"))).Error;

        Assert.Matches($"paths.csv, line {Wild + 2}: .* That row is left out\\.", warnings);
        Assert.DoesNotContain("goes back", warnings);
        Assert.Equal(4 * RangeLog.Steps - 1, _log.Paths.Length);
        Assert.DoesNotContain(_log.Paths, row => row.StartsWith("2.2,a0,", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("4294967.295")]
    [InlineData("-1")]
    public async Task A_device_that_often_fails_loses_those_rows(string mark)
    {
        ToolResult result = await Dmimo.SucceedAsync(Arguments(2, (row, cell) => row % 5 == 0 ? mark : cell));

        Assert.Matches("line 2: range_m .*lines 7, 12, .* and 38 more", result.Error);
        Assert.Equal(192, _log.Paths.Length);
    }

    [Theory]
    [InlineData("range_m", 1e3, 4, "range_mm")]
    [InlineData("range_m", 1e2, 4, "range_cm")]
    [InlineData("delay_s", 3.3356, 4, "delay_ns")]
    [InlineData("delay_s", 3.3356, 1, "delay_ns")]
    public Task A_column_in_another_unit_is_refused(string name, double perMetre, int aps, string cure) => Dmimo.RefuseAsync(
        _log.Arguments($"time_s,ap,{name}", RangeLog.Rows
            .Select(row => (FormattableString)$"{row.TimeS},a{row.Ap},{row.RangeM * (row.Ap < aps ? perMetre : 3.3356e-9)}")),
        "paths.csv",
        cure);

    [Fact]
    public Task Elevations_are_refused_though_only_some_are_negative() =>
        Dmimo.RefuseAsync(Arguments(3, (row, _) => Invariant($"{row / 8.0 - 3}")), "line 2", "elevation_deg");

    [Theory]
    [InlineData(154)]
    [InlineData(-3)]
    public async Task Ranges_with_an_offset_are_kept(double offsetM)
    {
        await Dmimo.SucceedAsync(_log.Arguments(RangeLog.Rows.Select(row => row with { RangeM = row.RangeM + offsetM })));
        Assert.Equal(4 * RangeLog.Steps, _log.Paths.Length);
    }

    public void Dispose() => _log.Dispose();

    private string[] Arguments(int column, Func<int, string, string> change, params string[] more) => _log.Arguments(
        Header,
        RangeLog.Rows.Select((row, index) =>
        {
            string[] cells = Invariant($"{row.TimeS},a{row.Ap},{row.RangeM},100,30,-60,0.05").Split(',');
            cells[column] = change(index, cells[column]);
            return (FormattableString)$"{string.Join(',', cells)}";
        }),
        more);
}
