namespace DMimo.Sounding;

/// <summary>One channel's file for one second, as long as it was when it was measured.</summary>
internal sealed record RecordedFile(AccessPoint Ap, int Second, string Path, long Bytes, SounderFormat Format)
{
    public long Snapshots => Bytes / Format.SnapshotBytes;

    public long SpareBytes => Bytes % Format.SnapshotBytes;

    /// <summary>The snapshots that its second has.</summary>
    public long FullSnapshots => FirstSnapshotOf(Second + 1L) - FirstSnapshotOf(Second);

    public long ShortfallBytes => FullSnapshots * Format.SnapshotBytes - Bytes;

    public bool IsWhole => ShortfallBytes == 0;

    public bool IsShort => ShortfallBytes > 0;

    /// <summary>Its size, as the predicate of a sentence.</summary>
    public string Size => $"holds {Snapshots} snapshots of {Format.SnapshotBytes} bytes"
        + $"{(SpareBytes > 0 ? $" and {SpareBytes} bytes more" : "")}, where a second has {FullSnapshots}";

    public static RecordedFile Measure(AccessPoint ap, int second, string path, SounderFormat format) =>
        new(ap, second, path, LengthOf(path), format);

    // A link's own length is that of the path in it.
    public static long LengthOf(string path) =>
        (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true } file
            ? file.Length
            : 0;

    private long FirstSnapshotOf(long second) => OpenUcsFiles.FirstSnapshotOf(second, Format.Samples.SnapshotRateHz);
}
