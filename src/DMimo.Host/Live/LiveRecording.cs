using DMimo.Sounding;
using static System.FormattableString;

namespace DMimo.Host;

/// <summary>The raw recording of a capture or a node, and what the user is told of its losses.</summary>
internal sealed class LiveRecording
{
    private readonly Profile _profile;
    private readonly StageContext _context;

    /// <exception cref="InputException">The output folder holds a recording already.</exception>
    public LiveRecording(string outputFolder, Profile profile, StageContext context)
    {
        (Folder, _profile, _context) = (Path.Combine(outputFolder, CaptureKeys.FolderName), profile, context);
        Recorder.RequireFree(Folder);
    }

    public string Folder { get; }

    /// <summary>For a node, where its steps lie in the campaign.</summary>
    public Placements? Placements { get; init; }

    /// <summary>Whether the steps are worked on as they come, so that late snapshots matter.</summary>
    public bool IsProcessed { get; init; } = true;

    public async Task<CaptureTally> RecordAsync(Acquisition acquisition, Action<LiveStep> emit, CancellationToken stop)
    {
        using var recorder = new Recorder(Folder, _profile.ToJson(), Placements);
        return Report(await acquisition.RunAsync(recorder, emit, stop));
    }

    private CaptureTally Report(CaptureTally tally)
    {
        if (tally.LostAtEnd > 0)
        {
            _context.Warn(
                "snapshots-lost",
                Invariant($"Nothing arrived after {tally.Steps / tally.RateHz:0.###} s, so the last {tally.LostAtEnd} steps are lost."));
        }

        foreach (AccessPoint ap in _context.Site.Aps.Where(ap => tally.Lost[ap.Index] > 0))
        {
            _context.Warn(
                "snapshots-lost",
                $"AP '{ap.Id}' lost {tally.Lost[ap.Index]} of {tally.Steps + tally.LostAtEnd} snapshots.",
                ap);
        }

        if (tally.Late > 0 && IsProcessed)
        {
            _context.Warn(
                "snapshots-late",
                $"{tally.Late} snapshots came too late for their step and were skipped. They are in the recording, so a replay uses them.");
        }

        if (tally.Failure is not IOException disk)
            return tally;
        string message = Invariant($"The capture stopped after {tally.Steps / tally.RateHz:0.###} s, because {Folder} cannot be written ({disk.Message.TrimEnd('.')}). What was recorded until then replays.");
        _context.Warn("disk-failed", message);
        return tally with { Failure = new IOException(message, disk) };
    }
}
