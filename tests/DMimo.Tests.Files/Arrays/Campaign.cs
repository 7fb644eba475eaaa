using DMimo.Formats.Results;

namespace DMimo.Tests.Files.Arrays;

/// <summary>Runs the simulated campaign of Writers/campaign.py with a given source.</summary>
internal sealed class Campaign(Written written) : IDisposable
{
    public const string Even = "tone_spacing_hz: 4e6, snapshot_rate_hz: 10";
    public const string Usual = "axes: [time, ap, port, tone], " + Even;

    public TempFolder Folder { get; } = new();

    public static string ArrayFile(string settings) => $"source: {{plugin: array-file, {settings}}}";

    public string[] Arguments(string recording, string lines, string output = "out") =>
    [
        "run", written.Campaign(recording), "--out", Folder[output], "--truth", written.Campaign("truth.csv"),
        "--profile", Folder.Write(output + ".yaml", File.ReadAllText(written.Campaign("site.yaml")) + lines.Replace("HERE/", written.Campaign("") + "/", StringComparison.Ordinal)),
    ];

    /// <summary>Checks that a recording gives, without a warning, the tracks of the plain .npy file, which lie on the truth.</summary>
    public async Task AssertUsualTracksAsync(string recording, string lines, double toleranceM = 0)
    {
        ToolResult result = await Dmimo.SucceedAsync(Arguments(recording, lines));
        await Dmimo.SucceedAsync(Arguments("H.npy", ArrayFile(Usual), "usual"));

        Assert.DoesNotContain("warning", result.Error);
        Assert.InRange((double)Dmimo.Summary(Folder["out"])["errors"]["mean_error_m"], 0, 0.02);
        var expected = TracksCsv.Read(Folder["usual/tracks.csv"]).ToList();
        Assert.InRange(expected.Count, 10, 12);
        Assert.Equal(expected, TracksCsv.Read(Folder["out/tracks.csv"]), (a, b) => a.TimeS == b.TimeS && (a.Track.Position.MeanM - b.Track.Position.MeanM).Length <= toleranceM);
    }

    public void Dispose() => Folder.Dispose();
}
