using DMimo.Host;

namespace DMimo.Tests.Files.Tables;

public sealed class MistakeTests : IDisposable
{
    private const string Profile = """
        carrier_hz: 5.6e9
        area: {min_m: [0, 0, 0], max_m: [10, 8, 3]}
        arrays: {dot: {ports: [{position_m: [0, 0, 0]}]}}
        aps:
          - {id: a, array: dot, position_m: [0, 1, 2], orientation_deg: {yaw: 40}, delay_offset_s: 0}
          - {id: b, array: dot, position_m: [10, 1, 2], orientation_deg: {yaw: 140}}
        source: {plugin: paths, delay_std_s: 1e-10, theta_std_deg: 1, phi_std_deg: 1}
        """;

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("carrier_hz", "looks like GHz or MHz", "5.6e9", "5.6")]
    [InlineData("delay_offset_s", "looks like ns", "offset_s: 0", "offset_s: 12")]
    [InlineData("aps.0.orientation_deg", "only as radians", "yaw: 40", "yaw: 0.7", "yaw: 140", "yaw: 2.44")]
    [InlineData("aps.0.orientation_deg", "multiples of π/4", "yaw: 40", "pitch: 1.571", "yaw: 140", "roll: -3.1416")]
    [InlineData("line 5", "decimal point", "yaw: 40", "yaw: 40,5")]
    [InlineData("line 3", "single quotation marks", "ports: [{position_m: [0, 0, 0]}]", "pattern: \"C:\\data\\panel.csv\"")]
    public void A_mistake_in_the_profile_is_named(string place, string cause, params string[] changes)
    {
        string message = Assert.Throws<InputException>(() => Resolve(changes)).Message;
        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Small_angles_that_make_sense_as_degrees_are_taken() =>
        Assert.Equal(Math.Sin(double.DegreesToRadians(1.2)), Resolve("yaw: 40", "yaw: 1.2", "yaw: 140", "yaw: -0.8", "[10, 1, 2]", "[0, 7, 2]").Site.Aps[0].Orientation.Y.X, 12);

    [Theory]
    [InlineData("delay_s,theta_deg,phi_deg", "15.2,95,20", "look like ns")]
    [InlineData("delay_s,theta_deg,phi_deg", "1.5e-8,1.66,-0.35", "look like radians")]
    [InlineData("delay_s,theta_deg,phi_deg", "1.5e-8,-5,20", "elevation_deg")]
    [InlineData("delay_s,delay_std_s", "1.5e-8,0.3", "delay_std_ns")]
    public Task A_mistake_in_a_paths_table_is_named(string columns, string cells, string message) => Dmimo.RefuseAsync(Arguments(columns, cells), "paths.csv", message);

    [Fact]
    public async Task A_column_whose_name_gives_another_unit_is_converted()
    {
        await Dmimo.SucceedAsync(Arguments("Delay (ns),elevation_deg,azimuth_rad", "15,-5,0.5"));
        Assert.StartsWith("0,a,1.5E-08,95.000,28.648,", File.ReadLines(_folder["out/paths.csv"]).ElementAt(1));
    }

    [Fact]
    public async Task An_id_that_was_saved_as_a_float_finds_its_AP()
    {
        string paths = _folder.Write("paths.csv", "# time_s ap delay_s\n0.000e+00 3.000000000000000000e+00 1.5e-08");
        await Dmimo.SucceedAsync("run", paths, "--profile", _folder.Write("p.yaml", $"```yaml\n{Profile}\n```"), "--set", "aps.1.id=3", "--out", _folder["out"]);
        Assert.StartsWith("0,3,1.5E-08,", File.ReadLines(_folder["out/paths.csv"]).ElementAt(1));
    }

    public void Dispose() => _folder.Dispose();

    private static Profile Resolve(params string[] changes) => ProfileDraft.Parse(
        changes.Chunk(2).Aggregate(Profile, (text, change) => text.Replace(change[0], change[1], StringComparison.Ordinal)), "p.yaml", PluginCatalogue.Load()).Resolve();

    private string[] Arguments(string columns, string cells) =>
    [
        "run", _folder.Write("paths.csv", $"time_s,ap,{columns}\n" + string.Concat(Enumerable.Range(0, 12).Select(step => $"{step},a,{cells}\n"))),
        "--profile", _folder.Write("p.yaml", Profile), "--out", _folder["out"],
    ];
}
