using System.Numerics;
using System.Text.Json;

namespace DMimo.Tests.Plugins.Extending;

public sealed class AttachmentTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Plugins_that_share_no_code_pass_data_from_a_snapshot_to_a_track()
    {
        const string Shared = """
            record Mark(long Step, System.Numerics.Complex Gain);
            static class Keys { public static AttachmentKey<Mark> Mark = new("first.mark"); }
            """;
        Compiler.Plugin(_folder.Root, "First", Shared + """
            [Plugin("first", "")]
            class P : Plugin<ICalibrator, NoSettings>, ICalibrator
            {
                public override ICalibrator Create(NoSettings s, StageContext c) => this;
                public bool Calibrate(Snapshot s) { s.Attachments = s.Attachments.With(Keys.Mark, new(s.Envelope.Sequence, new(0.1, -2))); return true; }
            }
            """);
        Compiler.Plugin(_folder.Root, "Second", Shared + """
            [Plugin("second", "")]
            class P : Plugin<ITracker, NoSettings>, ITracker
            {
                public override ITracker Create(NoSettings s, StageContext c) => this;
                public IReadOnlyList<Track> Predict(double timeS) => [];
                public IReadOnlyList<Track> Update(Scan scan) => scan.Reports[0].Paths.Attachments.TryGet(Keys.Mark, out Mark mark)
                    ? [new Track(1, default, default) { Attachments = Attachments.None.With(Keys.Mark, mark with { Gain = 2 * mark.Gain }) }]
                    : [];
            }
            """);
        Profile profile = Scene.Draft(PluginCatalogue.Load(_folder.Root)).With("calibration", "first").With("tracker", "second").Resolve();
        CancellationToken token = TestContext.Current.CancellationToken;

        StepResult third = await Pipeline.StreamAsync(profile, "", cancellationToken: token).ElementAtAsync(2, token);

        Assert.True(Assert.Single(third.Tracks).Attachments.TryGet(new AttachmentKey<Mark>("first.mark"), out Mark mark));
        Assert.Equal(new(2, new(0.2, -4)), mark);
    }

    [Fact]
    public void A_value_of_another_shape_is_an_error_and_not_zeros()
    {
        Attachments attachments = Attachments.None.With(new AttachmentKey<Vec3>("mine"), new(1, 2, 3));

        Assert.False(attachments.TryGet(new AttachmentKey<Mark>("yours"), out _));
        Assert.Contains("'mine'", Assert.Throws<InvalidCastException>(() => attachments.TryGet(new AttachmentKey<Mark>("mine"), out _)).Message);
    }

    [Fact]
    public void A_program_can_still_store_a_track_as_JSON_and_read_it_back()
    {
        var key = new AttachmentKey<double[]>("mine");
        var track = new Track(7, default, new(1, 2, 3)) { Attachments = Attachments.None.With(key, [double.NaN, 0.1 + 0.2]) };

        Track read = JsonSerializer.Deserialize<Track>(JsonSerializer.Serialize(track));

        Assert.Equal(track with { Attachments = read.Attachments }, read);
        Assert.True(read.Attachments.TryGet(key, out double[] values));
        Assert.Equal([double.NaN, 0.1 + 0.2], values);
    }

    private sealed record Mark(long Step, Complex Gain);
}
