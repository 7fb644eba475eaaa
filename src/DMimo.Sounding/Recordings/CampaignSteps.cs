using DMimo.Formats.SigMf;
using static System.FormattableString;

namespace DMimo.Sounding;

/// <summary>Gives the snapshots that nodes recorded the steps that they had in their campaign.</summary>
internal sealed class CampaignSteps
{
    // A campaign starts a second after its first node has joined. What precedes it by so little was never meant for it.
    private const double LongestLeadInS = 5;

    private readonly DateTimeOffset[] _epochs;

    /// <param name="recordings">Those of one or more nodes.</param>
    public CampaignSteps(IReadOnlyList<SigMfRecording> recordings)
    {
        IEnumerable<Placement> placements = recordings.SelectMany(recording => Placements.Read(recording.Global));
        _epochs = [.. placements.Select(placement => placement.Epoch).Distinct().Order()];
        Start = _epochs.Length > 0 ? _epochs[0] : recordings.Min(recording => recording.Captures[0].Time);
        IsOneNode = recordings.DistinctBy(recording => Path.GetDirectoryName(recording.Name)).Count() == 1;
    }

    /// <summary>The time of step 0.</summary>
    public DateTimeOffset? Start { get; }

    private bool IsOneNode { get; }

    public static bool IsOfNode(SigMfRecording recording) => recording.Global.Count(CaptureKeys.Version) >= CaptureKeys.NodeVersion;

    /// <summary>A central unit that was restarted looks like folders that were mixed up, so the user is told of either.</summary>
    public void WarnOfSeveral(string path, WarningHandler warn)
    {
        if (_epochs.Length < 2)
            return;
        string starts = string.Join(", ", _epochs.Select(epoch => Invariant($"{(epoch - _epochs[0]).TotalSeconds:0.###} s")));
        string cure = IsOneNode
            ? "If another node joined only a later one, give dmimo run the folder that holds them all."
            : "If these folders are of different campaigns, replay each campaign alone.";
        warn("campaign-doubtful", $"{path}: its nodes served several central units, which began at {starts}. Times count from the first. {cure}");
    }

    /// <summary>The segments at their steps in the campaign, without those before a first step.</summary>
    public List<RecordedSegment> Place(SigMfRecording recording, AccessPoint ap, List<RecordedSegment> own, long firstStep, WarningHandler warn)
    {
        if (own.Count == 0 || Start is not { } start)
            return own;
        double rateHz = own[0].Format.SnapshotRateHz;
        IReadOnlyList<Placement> placements = Placements.Read(recording.Global);
        if (placements.Count == 0)
        {
            if (IsOneNode && _epochs.Length == 0)
            {
                warn(
                    "campaign-doubtful",
                    $"{recording.Name}: the node of AP '{ap.Id}' never joined a campaign, so its times count from its own first snapshot. To replay several nodes, give dmimo run the folder that holds them all.",
                    ap);
                return own;
            }

            warn(
                "campaign-doubtful",
                $"{recording.Name}: the node of AP '{ap.Id}' never joined a campaign, so its snapshots are placed by its computer's clock.",
                ap);
            placements = [new(own[0].FirstSequence, 0, recording.Captures[0].Time ?? start)];
        }

        var placed = new List<RecordedSegment>();
        foreach ((int index, Placement placement) in placements.Index())
        {
            long offset = placement.OffsetFrom(start, rateHz);
            long from = Math.Max(index == 0 ? 0 : placement.Sequence, (placed.LastOrDefault()?.EndSequence ?? firstStep) - offset);
            long until = index + 1 < placements.Count ? placements[index + 1].Sequence : long.MaxValue;
            placed.AddRange(own.Select(segment => segment.Within(from, until)).Where(part => part.Count > 0)
                .Select(part => part with { FirstSequence = part.FirstSequence + offset }));
        }

        if (placed.Count == 0 && firstStep > 0)
            warn("campaign-doubtful", $"{recording.Name} has no step of AP '{ap.Id}' that another folder lacks, and is left out.", ap);
        double leadInS = -(own[0].FirstSequence + placements[0].OffsetFrom(start, rateHz)) / rateHz;
        if (leadInS > LongestLeadInS)
        {
            warn(
                "before-campaign",
                Invariant($"{recording.Name}: AP '{ap.Id}' was recorded for {leadInS:0.#} s before the campaign began. The replay starts with the campaign."),
                ap);
        }

        return placed;
    }
}
