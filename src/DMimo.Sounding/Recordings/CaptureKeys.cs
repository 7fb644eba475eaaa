namespace DMimo.Sounding;

/// <summary>The <c>dmimo</c> extension of SigMF, which docs/recordings.md describes.</summary>
internal static class CaptureKeys
{
    public const int CaptureVersion = 1;

    // A reader that did not know the placements would give a node's snapshots the wrong times.
    public const int NodeVersion = 2;

    public const int CurrentVersion = NodeVersion;
    public const string FolderName = "recording";

    public const string Version = "dmimo:version";
    public const string Ap = "dmimo:ap";
    public const string Channel = "dmimo:channel";
    public const string SnapshotSamples = "dmimo:snapshot_samples";
    public const string SnapshotRate = "dmimo:snapshot_rate_hz";
    public const string Snapshots = "dmimo:snapshots";
    public const string Closed = "dmimo:closed";
    public const string Profile = "dmimo:profile";
    public const string Sequence = "dmimo:sequence";
    public const string Restarted = "dmimo:restarted";
    public const string Lost = "dmimo:lost_snapshots";
    public const string Placements = "dmimo:placements";
    public const string Step = "dmimo:step";
    public const string Epoch = "dmimo:epoch";
}
