namespace DMimo.Formats.SigMf;

/// <summary>Limits far above real use, so that a damaged file is refused before it costs time or memory.</summary>
internal static class SigMfLimits
{
    public const int MetadataBytes = 128 << 20;
    public const int Nesting = 64;
    public const int Channels = 4096;
    public const int Recordings = 4096;
    public const int ArchiveEntries = 65536;
    public const int ArchiveHeaderBytes = 1 << 16;
    public const int SnapshotBytes = 64 << 20;
}
