using DMimo.Tests.Outputs;

namespace DMimo.Tests.Cli;

public sealed class SpellingTests
{
    [Theory]
    [InlineData("source.plugin=mqtt", "")]
    [InlineData("source.plugin=udp", "")]
    [InlineData("denoiser=on", "")]
    [InlineData("tracker.plugin=particle", "")]
    [InlineData("source.plugin=pahts", "paths")]
    [InlineData("source.plugin=ble", "ble-cte")]
    [InlineData("tracker.plugin=phd", "gm-phd")]
    [InlineData("carrier_ghz=5.6", "carrier_hz")]
    [InlineData("synchronization=ue", "synchronisation")]
    [InlineData("aps.0.position=[0,0,1]", "position_m")]
    public async Task Only_a_word_that_is_like_the_typed_one_is_offered(string assignment, string expected)
    {
        using var walk = new SmallWalk();
        ToolResult result = await Dmimo.RunAsync(walk.Run(null, "--set", assignment));

        Assert.Equal(2, result.Status);
        Assert.Contains(" are: ", result.Error);
        if (expected.Length == 0)
            Assert.DoesNotContain("Did you mean", result.Error);
        else
            Assert.Contains($"Did you mean '{expected}'?", result.Error);
    }
}
