using System.Text.Json.Nodes;
using DMimo.Studies;
using DMimo.Tests.Replay;

namespace DMimo.Tests.Studies;

public class PlanTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_plan_beats_the_three_layouts_of_the_paper_even_at_their_height(bool isPercentile)
    {
        Planner planner = LayoutExperiments.RoomPlanner(Band.Sub6(null), (1.5, 1.5), isPercentile ? Objective.P95 : Objective.Mean);
        double Value(Placement[] panels) => planner.ValueOf(planner.Check(planner.BoundOf(panels)));

        Assert.InRange(Value(planner.Plan(4, TestContext.Current.CancellationToken)), 0, 0.95 * LayoutExperiments.PaperLayouts.Min(layout => Value(layout.Panels)));
    }

    [Fact]
    public async Task The_fewest_panels_for_a_target_make_a_profile_that_simulates_and_tracks()
    {
        using var folder = new TempFolder();
        string[] plan = ["plan", "--profile", folder.Write("site.yaml", SmallCampaign.SiteYaml), "--snr-db", "10", "--walls", "x-min,y-max", "--heights", "2,2.6", "--json"];

        JsonNode enough = JsonNode.Parse((await Dmimo.SucceedAsync([.. plan, "--target-m", "0.015", "--out", folder["plan"]])).Output);
        JsonNode fewer = JsonNode.Parse((await Dmimo.SucceedAsync([.. plan, "--panels", $"{(int)enough["panels"] - 1}", "--out", folder["fewer"]])).Output);
        await Dmimo.SucceedAsync("simulate", "--profile", folder["plan/profile.yaml"], "--out", folder.Root);
        await Dmimo.SucceedAsync(SmallCampaign.Run(folder, "--truth", folder["truth.csv"]));

        Assert.InRange(0.015, (double)enough["mean_peb_m"], (double)fewer["mean_peb_m"]);
        Assert.All(Dmimo.Summary(folder["out"])["profile"]["aps"].AsArray().Select(ap => ap["position_m"]), place =>
            Assert.True(((double)place[0] == 0 || (double)place[1] == 6) && (double)place[2] is >= 2 and <= 2.6, place.ToJsonString()));
        Assert.InRange(SmallCampaign.Error(folder, "mean_error_m"), 0, 0.08);
    }
}
