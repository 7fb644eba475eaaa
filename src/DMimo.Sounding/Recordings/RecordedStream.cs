using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>Snapshots that follow each other without a gap, <paramref name="StrideSamples"/> apart in the file.</summary>
internal sealed record RecordedSegment(long FirstSequence, long Count, long FirstSample, long StrideSamples, SampleFormat Format)
{
    public long EndSequence => FirstSequence + Count;

    /// <summary>The part from one sequence up to another. Its count is not positive if there is none.</summary>
    public RecordedSegment Within(long from, long until)
    {
        long first = Math.Max(from, FirstSequence);
        return this with
        {
            FirstSequence = first,
            Count = Math.Min(until, EndSequence) - first,
            FirstSample = FirstSample + (first - FirstSequence) * StrideSamples,
        };
    }
}

/// <summary>Where one receive chain's samples lie within the rows of a recording.</summary>
internal sealed record Chain(SigMfRecording Recording, int ByteOffset, int Bytes);

/// <summary>One AP's snapshots in SigMF files. The segments rise and do not overlap.</summary>
internal sealed record RecordedStream(AccessPoint Ap, IReadOnlyList<Chain> Chains, IReadOnlyList<RecordedSegment> Segments);
