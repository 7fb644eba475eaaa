using System.Globalization;
using DMimo.Tests.Replay;
using DMimo.Tests.Tracking;

namespace DMimo.Tests.Calibration;

public sealed class CalibrateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_wrong_offset_and_yaw_are_found_and_help_on_a_route_that_was_not_seen(bool hasTruth)
    {
        string site = _folder.Write("site.yaml", SmallCampaign.SiteYaml);
        await Dmimo.SucceedAsync("simulate", "--profile", site, "--out", _folder["survey"], "--steps", "100");
        await Dmimo.SucceedAsync("simulate", "--profile", site, "--out", _folder["later"], "--set", "source.ues.0.waypoints_m=[[5.5, 2, 1.5], [3, 3.5, 0.7]]");
        string[] faults = ["--profile", _folder["survey/profile.yaml"], "--set", "aps.0.delay_offset_s=4e-10", "--set", "aps.1.delay_offset_s=-5e-10", "--set", "aps.2.delay_offset_s=3e-10", "--set", "aps.3.orientation_deg.yaw=-87"];

        await Dmimo.SucceedAsync(["calibrate", _folder["survey/meas"], .. faults, "--out", _folder["new"], .. hasTruth ? new[] { "--truth", _folder["survey/truth.csv"] } : []]);

        Assert.Equal(-0.4, Correction("p1", "delay_offset_ns").Value, 3 * Correction("p1", "delay_offset_ns").Deviation);
        Assert.Equal(-3, Correction("p4", "turn_z_deg").Value, hasTruth ? 0.5 : 1);
        Assert.InRange(await ErrorAsync("--profile", _folder["new/profile.yaml"]), 0, 0.6 * await ErrorAsync(faults));
    }

    [Fact]
    public async Task Without_truth_an_unmeasured_pattern_is_not_taken_for_errors_of_pose()
    {
        Vec3[] aps = [new(0, 0, 2.4), new(8, 0, 1.3), new(8, 6, 2.4), new(0, 6, 1.3), new(4, 0, 2), new(4, 6, 2)];
        static Row Bend(Row row) => row with { RangeM = row.RangeM + 0.025, ThetaRad = row.ThetaRad + 0.4 * (row.ThetaRad - Math.PI / 2) + 0.02 };
        var kit = new Kit(Any.Room, aps) { RangeStdM = 0.015, AzimuthStdDeg = 1, PolarStdDeg = 1, Fault = Bend };
        string profile = _folder.Write("ideal.yaml", kit.Yaml().Replace("{id:", "{array: square, id:", StringComparison.Ordinal) + """
            carrier_hz: 5e9
            arrays: {square: {ports: [{position_m: [0, 0, 0], polarisation: v}, {position_m: [0, 0.03, 0], polarisation: v}, {position_m: [0, 0, 0.03], polarisation: v}]}}
            """);

        await Dmimo.SucceedAsync("calibrate", _folder.Write("paths.csv", kit.Table()), "--profile", profile, "--out", _folder["new"]);

        Assert.All(aps.Index(), ap => Assert.Equal(0, Correction($"a{ap.Index}", "z_m").Value));
        Assert.All(aps.Index(), ap => Assert.Equal(0, Correction($"a{ap.Index}", "turn_x_deg").Value));
    }

    [Fact]
    public async Task Without_truth_offsets_are_found_from_aps_that_are_polled_in_turn()
    {
        double[] offsetsM = [0.5, 0.1, 0.3, 0.7, 0.2, 0.6, 0.35, 0.05];
        Kit kit = Kit.Hall with { DurationS = 45, PollShare = 1, Fault = row => row with { RangeM = row.RangeM + offsetsM[row.Ap] } };

        await Dmimo.SucceedAsync("calibrate", _folder.Write("paths.csv", kit.Table()), "--profile", _folder.Write("hall.yaml", kit.Yaml()), "--out", _folder["new"]);

        Assert.All(offsetsM.Index(), ap => Assert.Equal(ap.Item, 1e-9 * Physics.LightSpeedMPerS * Correction($"a{ap.Index}", "delay_offset_ns").Value, 0.05));
    }

    [Fact]
    public async Task A_wrong_port_gain_is_undone()
    {
        await Dmimo.SucceedAsync("simulate", "--profile", _folder.Write("site.yaml", SmallCampaign.SiteYaml), "--out", _folder["survey"], "--steps", "100", "--set", "source.port_error=0");
        foreach (string file in Directory.GetFiles(_folder["survey/meas"], "rx_ch3_*"))
        {
            byte[] bytes = File.ReadAllBytes(file);
            Span<short> samples = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, short>(bytes.AsSpan());
            for (int i = 0; i < samples.Length; i++)
                samples[i] = i / 256 % 16 == 4 ? (short)(samples[i] * 0.707) : samples[i];
            File.WriteAllBytes(file, bytes);
        }

        await Dmimo.SucceedAsync("calibrate", _folder["survey/meas"], "--profile", _folder["survey/profile.yaml"], "--truth", _folder["survey/truth.csv"], "--out", _folder["new"]);

        Assert.Equal(-3, Correction("p4", "port_4_gain_db").Value - Correction("p4", "port_6_gain_db").Value, 0.6);
        Assert.Contains("port_gains_db", File.ReadAllText(_folder["new/profile.yaml"]));
    }

    [Fact]
    public async Task A_ue_that_stands_still_without_truth_determines_no_position_and_the_table_says_so()
    {
        await Dmimo.SucceedAsync("simulate", "--profile", _folder.Write("site.yaml", SmallCampaign.SiteYaml), "--out", _folder["survey"], "--set", "source.ues.0.speed_m_s=0");

        ToolResult result = await Dmimo.SucceedAsync("calibrate", _folder["survey/meas"], "--profile", _folder["survey/profile.yaml"], "--out", _folder["new"]);

        Assert.Contains("not determined", result.Error);
        Assert.All(["x_m", "y_m", "z_m"], quantity => Assert.False(Correction("p2", quantity).IsDetermined));
    }

    private (double Value, double Deviation, bool IsDetermined) Correction(string ap, string quantity)
    {
        string[] cells = File.ReadLines(_folder["new/calibration.csv"]).Single(line => line.StartsWith($"{ap},{quantity},", StringComparison.Ordinal)).Split(',');
        return (double.Parse(cells[2], CultureInfo.InvariantCulture), double.Parse(cells[3], CultureInfo.InvariantCulture), bool.Parse(cells[4]));
    }

    private async Task<double> ErrorAsync(params string[] profile)
    {
        await Dmimo.SucceedAsync(["run", _folder["later/meas"], .. profile, "--truth", _folder["later/truth.csv"], "--out", _folder["out"]]);
        return SmallCampaign.Error(_folder, "mean_error_m");
    }
}
