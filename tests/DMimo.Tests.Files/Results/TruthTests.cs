using System.Globalization;
using System.Text.RegularExpressions;
using DMimo.Geometry;
using DMimo.Host;
using static System.FormattableString;

namespace DMimo.Tests.Files.Results;

public sealed class TruthTests : IDisposable
{
    private const string Table = "time_s,ue,x_m,y_m,z_m";

    private readonly Walk _walk = new();

    [Theory]
    [InlineData("# timestamp tx ty tz qx qy qz qw\n1721334153.5 1 2 3 0 0 0 1\n1721334154.0 nan nan nan 0 0 0 1\n1721334154.5 3 2 3 0 0 0 1")]
    [InlineData(Table + "\n2024-07-18T20:22:34.5Z,1,3,2,3\n2024-07-18T22:22:33.500+02:00,1,1,2,3")]
    [InlineData("Timestamp;X (mm);Y (mm);Z (mm)\n18.07.2024 20:22:33,5;1000,0;2000;3000\n18.07.2024 20:22:34,5;3000;2000;3000")]
    [InlineData("date,time,x_m,y_m,z_m\n2024/07/18,20:22:33.5,1,2,3\n2024/07/18,20:22:34.5,3,2,3")]
    [InlineData("time,x_m,y_m,z_m\n18-Jul-2024 20:22:33.500,1,2,3\n18-Jul-2024 20:22:34.500,3,2,3")]
    [InlineData("# time_ns  x_m  y_m  z_m\n1721334153500000000   1  2  3\n  1721334154500000000   3  2  3")]
    public void Every_form_gives_the_same_position(string text)
    {
        var sample = Assert.Single(Truth.Load(_walk.Folder.Write("truth", text), new() { Start = "2024-07-18 20:22:33", TimeOffsetS = 1 }).At(1.75));
        Assert.InRange((sample.PositionM - new Vec3(1.5, 2, 3)).Length, 0, 1e-6);
    }

    [Theory]
    [InlineData(Table + "\n01/02/2024 10:00:00,1,1,2,3", "the day or the month first")]
    [InlineData(Table + "\n10:00:00.1234,1,1,2,3", "not a date with its year")]
    [InlineData("time,x_m,y_m,z_m\n10,1,2,3", "has no unit")]
    [InlineData("time_s,tag,x_m,y_m,z_m\n0,a,1,2,3\n0,b,4,5,6", "no column 'ue'")]
    [InlineData("0 1 2 3 0 0 0 1\n1 1 2", "line 2: there are 3 numbers")]
    public void What_is_ambiguous_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Truth.Load(_walk.Folder.Write("truth", text), new())).Message);

    [Theory]
    [InlineData("[time, rigid]", 12.345, 130, -20, 95)]
    [InlineData("[yaw, time]", -1.7e9, -75, 0, 0)]
    [InlineData("translation", 0, 0, 0, 0)]
    public async Task A_fit_finds_the_clock_and_frame_and_prints_them_for_reuse(string fit, double offsetS, double yaw, double pitch, double roll)
    {
        // A second UE that never sends must not draw the fit.
        Mat3 rotation = Rotation.FromDegrees(yaw, pitch, roll);
        string Row(double timeS, string ue, Vec3 siteM) => rotation.TransposedTimes(siteM - new Vec3(20, -3, 1)) is var p ? Invariant($"{timeS - offsetS},{ue},{p.X},{p.Y},{p.Z}\n") : "";
        string truth = _walk.Folder.Write("truth.csv", Table + "\n" + string.Concat(Enumerable.Range(-200, 1200).Select(i => Row(i / 50.0, "b", Walk.At(i / 50.0)) + Row(i / 50.0, "a", new(1 + i / 500.0, 1, 0)))));

        ToolResult result = await Dmimo.SucceedAsync(_walk.Arguments($"truth: {{fit: {fit}}}", "--truth", truth));
        double fittedM = MeanErrorM();
        string keys = Regex.Match(result.Error, "time_offset_s.*").Value;
        double[] found = [.. Regex.Matches(keys, @"-?\d+\.\d+").Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture))];
        await Dmimo.SucceedAsync(_walk.Arguments($"truth: {{{keys}}}", "--truth", truth));

        Assert.InRange(fittedM, 0, 0.01);
        Assert.Equal([offsetS, yaw, pitch, roll, 20, -3, 1], found, (a, b) => Math.Abs(a - b) < 0.05);
        Assert.Equal(fittedM, MeanErrorM(), 2e-4);
    }

    [Theory]
    [InlineData(Table + "\n2024-07-18 20:00:00,1,5,5,1\n2024-07-18 20:00:01,1,5,5,1", "truth.start")]
    [InlineData(Table + "\n0,1,5000,5000,1000\n1,1,5000,5000,1000", "millimetres")]
    public async Task A_doubt_is_a_warning(string text, string warning) =>
        Assert.Contains(warning, (await Dmimo.SucceedAsync(_walk.Arguments("", "--truth", _walk.Folder.Write("truth.csv", text)))).Error);

    public void Dispose() => _walk.Dispose();

    private double MeanErrorM() => (double)Dmimo.Summary(_walk.Folder["out"])["errors"]["mean_error_m"];
}
