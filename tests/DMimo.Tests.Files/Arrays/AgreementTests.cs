namespace DMimo.Tests.Files.Arrays;

/// <summary>Mistakes that no reader can see, and that show only as APs which disagree.</summary>
public sealed class AgreementTests(Written written) : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("five.npy", "source.conjugate=true", "The APs have not agreed", "conjugated channel")]
    [InlineData("five-p2-conjugated.npy", "", "AP 'p2' has hardly ever agreed", "conjugated channel")]
    [InlineData("five.npy", "aps.2.orientation_deg.yaw=-60", "AP 'p3' has hardly ever agreed", "wrong yaw")]
    [InlineData("five.npy", "aps.0.channel=2 aps.2.channel=0", "AP 'p1' has hardly ever agreed", "swapped channels")]
    public async Task The_mistake_is_named(string recording, string changes, params string[] parts)
    {
        string messages = await RunAsync(recording, changes);
        Assert.All(parts, part => Assert.Contains(part, messages));
        Assert.DoesNotContain("AP 'p5'", messages);
    }

    [Fact]
    public async Task A_right_profile_gets_no_warning() => Assert.DoesNotContain("warning", await RunAsync("five.npy", ""));

    public void Dispose() => _folder.Dispose();

    private async Task<string> RunAsync(string recording, string changes)
    {
        string profile = _folder.Write("p.yaml", File.ReadAllText(written.Campaign("five.yaml")) + Campaign.ArrayFile(Campaign.Usual));
        IEnumerable<string> flags = changes.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(change => new[] { "--set", change });
        return (await Dmimo.SucceedAsync(["run", written.Campaign(recording), "--profile", profile, "--out", _folder["out"], .. flags])).Error;
    }
}
