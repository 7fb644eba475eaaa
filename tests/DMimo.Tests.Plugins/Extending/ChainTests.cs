using System.Globalization;
using System.Numerics;

namespace DMimo.Tests.Plugins.Extending;

public sealed class ChainTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static ProfileDraft Draft => Scene.Draft(PluginCatalogue.Load().With<DelayPlugin>().With<GatePlugin>());

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("[]", 0)]
    [InlineData("[{plugin: delay, by_s: 2e-9}, none, {plugin: delay, by_s: 3e-9}]", 5e-9)]
    public async Task Every_filter_of_a_list_acts(string chain, double addedS)
    {
        StepResult plain = await FirstAsync(Draft), filtered = await FirstAsync(Draft.With("calibration", chain));

        Assert.Equal(FirstDelayS(plain) + addedS, FirstDelayS(filtered), 0.05e-9);
    }

    [Fact]
    public async Task Filters_run_in_order_and_one_that_gives_up_leaves_the_AP_out()
    {
        Assert.Equal(4, (await FirstAsync(Draft.With("calibration", "[gate, delay]"))).Reports.Count);
        Assert.Equal(["p2", "p3", "p4"], (await FirstAsync(Draft.With("calibration", "[delay, gate]"))).Reports.Select(report => report.Ap.Id));
    }

    [Theory]
    [InlineData("calibration.1.by_s", "4e-9", """[{"plugin":"none"},{"plugin":"delay","by_s":4E-09}]""")]
    [InlineData("calibration.delay.by_s", "4e-9", """[{"plugin":"none"},{"plugin":"delay","by_s":4E-09}]""")]
    [InlineData("calibration.plugin", "none", """{"plugin":"none"}""")]
    public void An_override_reaches_into_the_list(string key, string value, string expected) =>
        Assert.Equal(expected, Draft.With("calibration", "[none, delay]").With(key, value).Resolve().ToJson()["calibration"].ToJsonString());

    [Theory]
    [InlineData("calibration.by_s")]
    [InlineData("calibration.0.by_s")]
    [InlineData("calibration.delay.by_s")]
    public void A_key_means_the_same_for_a_section_and_for_a_list(string key) => Assert.All(["delay", "{plugin: delay}", "[delay]", "[delay, none]"], form =>
        Assert.Contains("""{"plugin":"delay","by_s":4E-09}""", Draft.With("calibration", form).With(key, "4e-9").Resolve().ToJson()["calibration"].ToJsonString()));

    [Theory]
    [InlineData("none")]
    [InlineData("{plugin: none}")]
    [InlineData("[none]")]
    [InlineData("")]
    public void The_place_after_the_last_adds_a_filter(string form) => Assert.Equal(
        """[{"plugin":"none"},{"plugin":"delay","by_s":4E-09}]""",
        Draft.With("calibration", form).With("calibration.1.plugin", "delay").With("calibration.1.by_s", "4e-9").Resolve().ToJson()["calibration"].ToJsonString());

    [Fact]
    public void A_mistake_in_the_list_names_its_item() => Assert.Contains(
        "'calibration.1.by' is unknown", Assert.Throws<InputException>(Draft.With("calibration", "[none, {plugin: delay, by: 1}]").Resolve).Message);

    [Fact]
    public async Task The_back_to_back_calibration_works_within_a_list()
    {
        Campaign campaign = Campaigns.Write(_folder["campaign"]);
        string[] run = ["run", campaign.Recording, "--profile", campaign.ProfileFile, "--no-report", "--out"];
        await Dmimo.SucceedAsync([.. run, _folder["alone"]]);
        string delayS = ((double)Dmimo.Summary(_folder["alone"])["profile"]["calibration"]["reference_delay_s"]).ToString(CultureInfo.InvariantCulture);

        await Dmimo.SucceedAsync([.. run, _folder["listed"], "--set",
            $"calibration=[none, {{plugin: back-to-back, recording: '{campaign.Calibration}', reference_delay_s: {delayS}}}]"]);

        Assert.Equal(File.ReadAllText(_folder["alone/tracks.csv"]), File.ReadAllText(_folder["listed/tracks.csv"]));
    }

    private static double FirstDelayS(StepResult step) => step.Reports[0].Paths.Paths.MaxBy(path => path.PowerDb).DelayS.Value;

    private static async Task<StepResult> FirstAsync(ProfileDraft draft) =>
        await Pipeline.StreamAsync(draft.Resolve(), "", cancellationToken: TestContext.Current.CancellationToken).FirstAsync();

    private sealed class DelaySettings
    {
        public double ByS { get; init; }
    }

    [Plugin("delay", "")]
    private sealed class DelayPlugin : Plugin<ICalibrator, DelaySettings>
    {
        public static AttachmentKey<bool> HasRun { get; } = new("delay.has_run");

        public override ICalibrator Create(DelaySettings settings, StageContext context) => new Delay(settings.ByS);
    }

    private sealed class Delay(double byS) : ICalibrator
    {
        public bool Calibrate(Snapshot snapshot)
        {
            foreach ((int tone, double frequencyHz) in snapshot.Layout.FrequenciesHz.Index())
            {
                for (int port = 0; port < snapshot.Layout.PortCount; port++)
                    snapshot[port, tone] *= Complex.FromPolarCoordinates(1, -Math.Tau * frequencyHz * byS);
            }

            snapshot.Attachments = snapshot.Attachments.With(DelayPlugin.HasRun, true);
            return true;
        }
    }

    /// <summary>Gives up the first AP's snapshots if they have been delayed.</summary>
    [Plugin("gate", "")]
    private sealed class GatePlugin : Plugin<ICalibrator, NoSettings>, ICalibrator
    {
        public override ICalibrator Create(NoSettings settings, StageContext context) => this;

        public bool Calibrate(Snapshot snapshot) => snapshot.Envelope.Ap.Index > 0 || !snapshot.Attachments.TryGet(DelayPlugin.HasRun, out _);
    }
}
