using static DMimo.Tests.Files.Arrays.Campaign;

namespace DMimo.Tests.Files.Arrays;

public sealed class AbsentLinkTests(Written written) : IDisposable
{
    private readonly Campaign _campaign = new(written);

    [Fact]
    public async Task A_run_counts_the_steps_in_which_a_link_is_absent()
    {
        ToolResult result = await Dmimo.SucceedAsync(_campaign.Arguments("absent.npy", ArrayFile(Usual)));

        Assert.Contains("absent with NaN: AP 'p1' in 3 of 12 steps, AP 'p3' in 12 of 12 steps.", result.Error);
        Assert.DoesNotContain("cable", result.Error);
    }

    [Theory]
    [InlineData("absent.npy", "AP 'p3' is marked absent")]
    [InlineData("H-guards.npz", "AP 'p1' has NaN or infinite values")]
    public async Task Check_does_not_blame_the_hardware_for_NaN(string recording, string problem)
    {
        string[] run = _campaign.Arguments(recording, ArrayFile(Usual));
        ToolResult result = await Dmimo.RunAsync("check", run[1], "--profile", run[^1]);

        Assert.Contains(problem, result.Output);
        Assert.DoesNotMatch("cable|receiver", result.Output);
        Assert.DoesNotContain("cable", (await Dmimo.RunAsync(run)).Error);
    }

    public void Dispose() => _campaign.Dispose();
}
