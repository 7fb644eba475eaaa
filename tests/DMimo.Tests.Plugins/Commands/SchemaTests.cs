using System.Globalization;
using System.Text.Json.Nodes;
using Json.Schema;

namespace DMimo.Tests.Plugins.Commands;

/// <summary>An independent validator must agree with the binder.</summary>
public class SchemaTests
{
    private static readonly PluginCatalogue Plugins = PluginCatalogue.Load();
    private static readonly JsonSchema Schema = JsonSchema.FromText(ProfileSchema.Of(Plugins).ToJsonString());

    public static TheoryData<string> ShippedProfiles => [.. Directory.GetFiles(Path.Combine(Dmimo.RepositoryRoot, "hw-profiles"), "*.yaml").Select(Path.GetFileName)];

    [Fact]
    public void It_is_a_valid_draft_7_schema() => Assert.True(MetaSchemas.Draft7.Evaluate(ProfileSchema.Of(Plugins)).IsValid);

    [Theory]
    [MemberData(nameof(ShippedProfiles))]
    public void A_shipped_profile_is_valid(string name) => Assert.True(IsValid(Schema, ProfileDraft.Load(Path.Combine(Dmimo.RepositoryRoot, "hw-profiles", name), Plugins)));

    [Fact]
    public void The_starting_profile_is_valid() =>
        Assert.True(IsValid(Schema, ProfileDraft.Parse(StartingProfile.Of(Plugins, Plugins.TryFind(Stage.Source, "simulator"), "s.json"), "p.yaml", Plugins)));

    [Theory]
    [InlineData("tracker", "kalman", true)]
    [InlineData("tracker", "kalmann", false)]
    [InlineData("tracker", "{plugin: kalmann}", false)]
    [InlineData("tracker", "null", true)]
    [InlineData("tracker", "[kalman]", false)]
    [InlineData("extraction", "{max_paths: 3}", true)]
    [InlineData("extraction", "{max_path: 3}", false)]
    [InlineData("extraction", "{max_paths: 0}", false)]
    [InlineData("extraction", "{max_paths: 2.5}", false)]
    [InlineData("extraction", "{max_paths: many}", false)]
    [InlineData("extraction", "{max_paths: null, diffuse_weighting: off}", true)]
    [InlineData("calibration", "back-to-back", false)]
    [InlineData("calibration", "{plugin: back-to-back, recording: b2b}", true)]
    [InlineData("calibration", "{recording: b2b}", false)]
    [InlineData("source", "{steps: 3}", false)]
    [InlineData("source.ues", "[{speed_m_s: 1}]", false)]
    [InlineData("sinks", "[tables, {plugin: report, enabled: false}]", true)]
    [InlineData("sinks", "report", true)]
    [InlineData("sinks", "[{plugin: report, port: 1}]", false)]
    [InlineData("synchronisation", "aps", true)]
    [InlineData("synchronisation", "gps", false)]
    [InlineData("aps.p1.position_m", "[1, 2]", false)]
    [InlineData("aps.p1.id", "7", true)]
    [InlineData("arrays.panel.panel.rows", "99", false)]
    [InlineData("version", "2", false)]
    [InlineData("carier_hz", "1e9", false)]
    public void The_schema_and_the_binder_agree(string key, string value, bool isValid)
    {
        ProfileDraft draft = Scene.Draft(Plugins).With(key, value);

        Assert.Equal((isValid, isValid), (IsValid(Schema, draft), Record.Exception(draft.Resolve) is null));
    }

    [Fact]
    public async Task It_includes_outside_plugins()
    {
        using var folder = new TempFolder();
        Compiler.Plugin(folder["plugins"], "Own", Compiler.Telling("own", "1", settings: "S") + "class S { [Range(0, double.PositiveInfinity)] public double Gain { get; init; } }");
        ProfileDraft With(int gain) => Scene.Draft(Plugins).With("calibration", $"{{plugin: own, gain: {gain}}}");

        await Dmimo.SucceedAsync("schema", "--plugins", folder["plugins"], "--out", folder["s.json"]);

        var schema = JsonSchema.FromFile(folder["s.json"]);
        Assert.Equal((true, false, false), (IsValid(schema, With(3)), IsValid(schema, With(-3)), IsValid(Schema, With(3))));
    }

    private static bool IsValid(JsonSchema schema, ProfileDraft draft) => schema.Evaluate(AsAnEditorReadsIt(draft.Root)).IsValid;

    private static JsonNode AsAnEditorReadsIt(Node node) => node switch
    {
        Mapping keys => new JsonObject(keys.Entries.Select(entry => KeyValuePair.Create(entry.Key, AsAnEditorReadsIt(entry.Value)))),
        Sequence list => new JsonArray([.. list.Items.Select(AsAnEditorReadsIt)]),
        Scalar { Text: "true" or "false" } flag => flag.Text == "true",
        Scalar scalar when decimal.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) => number,
        _ => ((Scalar)node).Text,
    };
}
