using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>Merges the APs' recorded streams into steps.</summary>
internal sealed class StreamReplay(IReadOnlyList<RecordedStream> streams) : IDisposable
{
    private readonly Dictionary<SigMfRecording, SampleReader> _readers = [];
    private byte[] _rows = [];

    /// <summary>The steps. Without decoders, their snapshots can only be passed on as they are.</summary>
    public static IEnumerable<SourceStep> Read(IReadOnlyList<RecordedStream> streams, DecoderSet? decoders, CancellationToken cancellationToken)
    {
        using var replay = new StreamReplay(streams);
        foreach ((long sequence, List<RawInput> inputs, double progress) in replay.Steps())
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return new(sequence, inputs[0].Envelope.TimeS, decoders?.Admit(inputs) ?? [.. inputs]) { Progress = progress };
        }
    }

    public void Dispose()
    {
        foreach (SampleReader reader in _readers.Values)
            reader.Dispose();
    }

    private static IEnumerable<(long Sequence, RecordedSegment Segment)> SnapshotsOf(RecordedStream stream)
    {
        foreach (RecordedSegment segment in stream.Segments)
        {
            for (long within = 0; within < segment.Count; within++)
                yield return (segment.FirstSequence + within, segment);
        }
    }

    private IEnumerable<(long Sequence, List<RawInput> Inputs, double Progress)> Steps()
    {
        long done = 0, total = streams.Sum(stream => stream.Segments.Sum(segment => segment.Count));
        var cursors = streams.Select(stream => (Stream: stream, Next: SnapshotsOf(stream).GetEnumerator())).Where(cursor => cursor.Next.MoveNext()).ToList();
        double rateHz = cursors.Count > 0 ? cursors[0].Next.Current.Segment.Format.SnapshotRateHz : 0;
        while (cursors.Count > 0)
        {
            long sequence = cursors.Min(cursor => cursor.Next.Current.Sequence);
            List<RawInput> inputs = [.. cursors.Where(cursor => cursor.Next.Current.Sequence == sequence)
                .Select(cursor => ReadSnapshot(cursor.Stream, cursor.Next.Current.Segment, new(cursor.Stream.Ap, sequence, sequence / rateHz)))];
            cursors.RemoveAll(cursor => cursor.Next.Current.Sequence == sequence && !cursor.Next.MoveNext());
            yield return (sequence, inputs, (double)(done += inputs.Count) / total);
        }
    }

    private RawInput ReadSnapshot(RecordedStream stream, RecordedSegment segment, Envelope envelope)
    {
        int count = segment.Format.SampleCount, rowBytes = stream.Chains.Sum(chain => chain.Bytes), at = 0;
        long first = segment.FirstSample + (envelope.Sequence - segment.FirstSequence) * segment.StrideSamples;
        var input = new RawInput(envelope, segment.Format, count * rowBytes);
        foreach (Chain chain in stream.Chains)
        {
            SampleReader reader = _readers.GetValueOrDefault(chain.Recording) ?? (_readers[chain.Recording] = new(chain.Recording));
            if (rowBytes == chain.Bytes && rowBytes == chain.Recording.RowBytes)
                reader.Read(first, input.Samples);
            else
                Gather(reader, chain, first, count, input.Samples[at..], rowBytes);
            at += chain.Bytes;
        }

        return input;
    }

    private void Gather(SampleReader reader, Chain chain, long first, int count, Span<byte> target, int targetRowBytes)
    {
        int rowBytes = chain.Recording.RowBytes;
        if (_rows.Length == 0)
            _rows = new byte[1 << 18];
        for (int done = 0, rows; done < count; done += rows)
        {
            rows = Math.Min(count - done, _rows.Length / rowBytes);
            reader.Read(first + done, _rows.AsSpan(0, rows * rowBytes));
            for (int row = 0; row < rows; row++)
                _rows.AsSpan(row * rowBytes + chain.ByteOffset, chain.Bytes).CopyTo(target[((done + row) * targetRowBytes)..]);
        }
    }
}
