using System.Globalization;
using System.Text.Json.Nodes;
using DMimo.Tests.Replay;

namespace DMimo.Tests.Studies;

public sealed class BoundCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _profile;

    public BoundCommandTests() => _profile = _folder.Write("site.yaml", SmallCampaign.SiteYaml);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Twenty_decibels_more_give_a_tenth_of_the_bound_and_the_shares_add_up()
    {
        JsonNode weak = await AtAsync("3,2,1", "--snr-db", "0"), strong = await AtAsync("3,2,1", "--snr-db", "20");

        Near.Relative((double)weak["peb_m"] / 10, (double)strong["peb_m"], 1e-9);
        Assert.Equal(1, weak["aps"].AsArray().Sum(ap => (double)ap["share"]), 1e-9);
        Near.Relative((double)(await AtAsync("3,2,1", "--snr-db", "0", "--aps", "p2,p3,p4"))["peb_m"], (double)weak["aps"][0]["peb_without_m"], 1e-9);
    }

    [Fact]
    public async Task An_infinite_bound_is_null_with_the_direction_that_is_unobserved()
    {
        JsonNode json = await AtAsync("4,3,1", "--snr-db", "20", "--aps", "p3", "--set", "synchronisation=none");

        Assert.Null(json["peb_m"]);
        Assert.Equal(1, (double)Assert.Single(json["unobserved"].AsArray())[2], 1e-6);
    }

    [Fact]
    public async Task A_cell_of_the_map_has_the_bound_of_its_point()
    {
        await Dmimo.SucceedAsync("bound", "--profile", _profile, "--snr-db", "10", "--tilt-deg", "30", "--grid", "10", "--height", "1", "--out", _folder["map"]);

        string[] rows = File.ReadAllLines(_folder["map/peb_map.csv"]), cell = rows[37].Split(',');
        Assert.Equal(101, rows.Length);
        Near.Relative((double)(await AtAsync(string.Join(',', cell[..3]), "--snr-db", "10", "--tilt-deg", "30"))["peb_m"], double.Parse(cell[3], CultureInfo.InvariantCulture), 0.005);
        Assert.Contains("PEB (mm)", File.ReadAllText(_folder["map/peb_map.svg"]));
    }

    [Theory]
    [InlineData("--snr-db", "--at", "1,2,1")]
    [InlineData("X,Y,Z", "--at", "1,2", "--snr-db", "0")]
    [InlineData("'p9'", "--at", "1,2,1", "--snr-db", "0", "--aps", "p1,p9")]
    public Task A_wrong_option_is_named(string part, params string[] options) => Dmimo.RefuseAsync(["bound", "--profile", _profile, .. options], part);

    [Fact]
    public async Task The_cost_of_truncating_a_pattern_falls_with_the_order()
    {
        await Dmimo.SucceedAsync("pattern", "--profile", _profile, "--out", _folder["pattern"]);

        double[] errorsDb = [.. File.ReadLines(_folder["pattern/truncation.csv"]).Skip(1).Select(line => double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture))];
        Assert.Equal(errorsDb.OrderDescending(), errorsDb);
        Assert.InRange(errorsDb[12], -200, -50);
        Assert.All(["pattern.svg", "eadf.svg"], name => Assert.Contains("a model, not a measurement", File.ReadAllText(_folder["pattern/" + name])));
    }

    private async Task<JsonNode> AtAsync(string point, params string[] options) => JsonNode.Parse((await Dmimo.SucceedAsync(["bound", "--profile", _profile, "--at", point, "--json", .. options])).Output);
}
