using DMimo.Host;
using DMimo.Tests.Files.Tables;
using static System.FormattableString;

namespace DMimo.Tests.Files.Results;

/// <summary>Truth whose header gives units, and the EuRoC and KITTI forms.</summary>
public sealed class TruthFormTests : IDisposable
{
    private const string Euroc = "p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m]";
    private const string Quaternion = ", q_RS_w [], q_RS_x [], q_RS_y [], q_RS_z []";

    private readonly RangeLog _log = new();

    [Theory]
    [InlineData("#timestamp [ns], " + Euroc + Quaternion, "1700000000000000000", "{0},{1},{2},{3},1,0,0,0", 1e9, 1)]
    [InlineData("#timestamp, " + Euroc + Quaternion + ", v_RS_R_x [m s^-1]", "1700000000000000000", "{0},{1},{2},{3},1,0,0,0,0.6", 1e9, 1)]
    [InlineData("#timestamp, " + Euroc + Quaternion, "0", "{0},{1},{2},{3},1,0,0,0", 1e9, 1)]
    [InlineData("#timestamp, " + Euroc + Quaternion, "0", "{0:F3},{1},{2},{3},1,0,0,0", 1, 1)]
    [InlineData("#timestamp [ns], " + Euroc, "0", "{0},{1},{2},{3}", 1e9, 1)]
    [InlineData("Timestamp (ms);x (mm);y (mm);z (mm)", "1700000000000", "{0};{1};{2};{3}", 1e3, 1e3)]
    [InlineData("t [µs] x [m] y [m] z [m]", "0", "{0} {1} {2} {3}", 1e6, 1)]
    [InlineData("timestamp [s],x_m,y_m,z_m", "0", "{0},{1},{2},{3}", 1, 1)]
    [InlineData("# timestamp[ns] tx ty tz qx qy qz qw", "1700000000000000000", "{0} {1} {2} {3} 0 0 0 1", 1e9, 1)]
    [InlineData("# a walk\n# time (ms), x (cm), y (cm), z (cm), qx, qy, qz, qw", "0", "{0},{1},{2},{3},0,0,0,1", 1e3, 1e2)]
    public async Task A_headers_units_are_read(string header, string first, string format, double perSecond, double perMetre)
    {
        IFormatProvider plain = System.Globalization.CultureInfo.InvariantCulture;
        string truth = Write("truth", header, (step, p) =>
            string.Format(
                plain, format, decimal.Parse(first, plain) + decimal.Divide(step * (decimal)perSecond, 10), p.X * perMetre, p.Y * perMetre, p.Z * perMetre));

        string warnings = await ScoreAsync(truth);

        Assert.Equal(first != "0", warnings.Contains("has Unix times, and its earliest is taken", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("#timestamp [ns], " + Euroc + "\n1700000000000000010,0,0,0\n1700000000000000110,100,0,0", "2023-11-14 22:13:20", 0)]
    [InlineData("time_ns,x_m,y_m,z_m\n1700000000000000010,0,0,0\n1700000000000000110,100,0,0", "", -1.7e9)]
    [InlineData("1700000000.000000010 0 0 0 0 0 0 1\n1700000000.000000110 100 0 0 0 0 0 1", "2023-11-14 22:13:20", 0)]
    public void Nineteen_digits_keep_their_nanoseconds(string text, string start, double offsetS)
    {
        var settings = new TruthSettings { Start = start.Length > 0 ? start : null, TimeOffsetS = offsetS };
        Assert.Equal(27, Truth.Load(_log.Folder.Write("truth", text), settings).At(37e-9)[0].PositionM.X, 6);
    }

    [Fact]
    public async Task Unix_times_in_both_files_are_taken_as_they_are()
    {
        string truth = Write(
            "truth", "time_ms,x_m,y_m,z_m\n1699999990000,0,0,1", (step, p) => Invariant($"{1_700_000_000_000 + 100 * step},{p.X},{p.Y},{p.Z}"));
        Assert.DoesNotContain("warning", await ScoreAsync(truth, 1.7e9));
    }

    [Fact]
    public async Task Stamps_that_cannot_be_seconds_are_named()
    {
        string truth = _log.Folder.Write("truth", "1700000000000000000 1 1 1 0 0 0 1");
        Assert.Contains("too large to be seconds", (await Dmimo.SucceedAsync(_log.Arguments(RangeLog.Rows, "--truth", truth))).Error);
    }

    [Theory]
    [InlineData("kitti/times.txt")]
    [InlineData("sequences/07/times.txt")]
    [InlineData("")]
    public async Task Kitti_poses_are_timed_and_turned_into_the_site(string times)
    {
        if (times.Length > 0)
            _log.Folder.Write(times, string.Concat(Enumerable.Range(0, RangeLog.Steps).Select(step => Invariant($"{step / 10.0:e6}\n"))));
        string[] frame = ["--set", "truth.rotation_deg={yaw: -90, roll: -90}", "--set", $"truth.translation_m={RangeLog.At(0)}"];

        Assert.DoesNotContain("warning", await ScoreAsync(Kitti(), 0, times.Length == 0 ? [.. frame, "--set", "truth.rate_hz=10"] : frame));
    }

    [Fact]
    public async Task What_kitti_poses_lack_is_named()
    {
        string[] arguments = _log.Arguments(RangeLog.Rows, "--truth", Kitti());

        await Dmimo.RefuseAsync(arguments, "07.txt", "times.txt", "truth.rate_hz");
        Assert.Contains("rate_hz", (await Dmimo.SucceedAsync("inspect", Kitti())).Output);
        Assert.Contains("frame is a camera's", (await Dmimo.SucceedAsync([.. arguments, "--set", "truth.rate_hz=10"])).Error);
        _log.Folder.Write("kitti/times.txt", "0\n0.1\n");
        await Dmimo.RefuseAsync(arguments, "times.txt", "2 times for the 60 poses");
    }

    public void Dispose() => _log.Dispose();

    // A camera that starts out looking along the site's x.
    private string Kitti() =>
        Write("kitti/07.txt", "", (_, p) => p - RangeLog.At(0) is var m ? Invariant($"1 0 0 {-m.Y} 0 1 0 {-m.Z} 0 0 1 {m.X}") : "");

    private string Write(string name, string header, Func<int, Vec3, string> row) =>
        _log.Folder.Write(name, string.Join('\n', Enumerable.Range(0, RangeLog.Steps)
            .Select(step => row(step, RangeLog.At(step / 10.0))).Prepend(header)));

    private async Task<string> ScoreAsync(string truth, double firstS = 0, params string[] more)
    {
        ToolResult result = await Dmimo.SucceedAsync(
            _log.Arguments(RangeLog.Rows.Select(row => row with { TimeS = firstS + row.TimeS }), ["--truth", truth, .. more]));
        Assert.InRange((double)Dmimo.Summary(_log.Folder["out"])["errors"]["mean_error_m"], 0, 0.02);
        Assert.InRange((int)Dmimo.Summary(_log.Folder["out"])["errors"]["scored_steps"], RangeLog.Steps - 1, RangeLog.Steps);
        return result.Error;
    }
}
