using DMimo.Formats.SigMf;

namespace DMimo.Formats.Capture;

/// <summary>Snapshots that follow each other without a gap, <paramref name="StrideSamples"/> apart in the file.</summary>
internal sealed record RecordedSegment(long FirstSequence, long Count, long FirstSample, long StrideSamples, SampleFormat Format);

/// <summary>Where one receive chain's samples lie within the rows of a recording.</summary>
internal sealed record Chain(SigMfRecording Recording, int ByteOffset, int Bytes);

/// <summary>One AP's snapshots in SigMF files. The segments rise and do not overlap.</summary>
internal sealed record RecordedStream(AccessPoint Ap, IReadOnlyList<Chain> Chains, IReadOnlyList<RecordedSegment> Segments);
