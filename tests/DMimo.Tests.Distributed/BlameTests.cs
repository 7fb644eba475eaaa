namespace DMimo.Tests.Distributed;

/// <summary>Who is named when messages stop: the node or the server.</summary>
public sealed class BlameTests
{
    private const string OfServer = "The server passed no messages on";

    [Theory]
    [InlineData(true, OfServer, "fallen silent")]
    [InlineData(false, "'p1,p2,p3,p4' has fallen silent", "The connection")]
    public async Task A_replay_that_waits_names_what_was_killed(bool killsServer, string said, string unsaid)
    {
        using var lab = new Lab();
        lab.Server.Start();
        File.WriteAllText(lab.Profile, Lab.Scene.Replace("steps: 40", "steps: 100000"));
        using ToolProcess central = new(lab.Central("--pace", "--json-lines")), node = new(lab.Node("p1,p2,p3,p4"));
        await central.UntilAsync("\"time_s\":");
        int before = central.Said.Length;

        if (killsServer)
            lab.Server.Kill();
        else
            node.Kill();

        await central.UntilAsync(said);
        Assert.DoesNotContain(unsaid, central.Said[before..]);
    }

    [Fact]
    public void Live_nodes_are_not_blamed_for_a_pause_of_the_server_but_one_that_stays_away_is_named()
    {
        using var rig = new HubRig();
        long step = 0;
        void Go(int steps, params int[] nodes)
        {
            for (int i = 0; i < steps; i++, step++)
            {
                rig.Echo();
                Array.ForEach(nodes, node => rig.Report(node, step));
                rig.Time.Advance(TimeSpan.FromSeconds(0.1));
            }
        }

        Go(5, 1, 2);
        rig.Time.Advance(TimeSpan.FromSeconds(6));
        Go(30, 1);
        rig.Report(2, 6);
        Go(5, 1, 2);
        Go(30, 1);
        Assert.StartsWith(OfServer, Assert.Single(rig.Warnings.Distinct()));

        Go(50, 1);
        Assert.Contains("'p3,p4' is silent", Assert.Single(rig.Warnings, warning => !warning.Contains(OfServer)));
    }
}
