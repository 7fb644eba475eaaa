namespace DMimo.Sounding;

/// <summary>Reads judged files for a live run, and tells the host each snapshot's age and every gap in an AP's numbers.</summary>
internal sealed class BatchReader(SounderFormat[] formats, StageContext context)
{
    private const string Loss = "a short or missing file";

    private readonly double _rateHz = formats[0].Samples.SnapshotRateHz;
    private readonly long[] _dueSequences = new long[formats.Length];

    /// <summary>The snapshots of batches whose last one was sampled just before its file was last written.</summary>
    public IEnumerable<RawSnapshot> Read(List<StepBatch> batches)
    {
        DateTimeOffset lastWritten = batches[^1].Stretches.Max(stretch => File.GetLastWriteTimeUtc(stretch.Path));
        long lastSequence = batches[^1].FirstSequence + batches[^1].Snapshots - 1;
        foreach (RawSnapshot snapshot in batches.SelectMany(Read))
        {
            double fileAgeS = Math.Max(0, (context.Time.GetUtcNow() - lastWritten).TotalSeconds);
            bool followsGap = snapshot.Number > _dueSequences[snapshot.Ap.Index];
            _dueSequences[snapshot.Ap.Index] = snapshot.Number + 1;
            yield return snapshot with
            {
                Age = TimeSpan.FromSeconds(fileAgeS + (lastSequence - snapshot.Number) / _rateHz),
                LossBefore = followsGap ? Loss : null,
            };
        }
    }

    private IEnumerable<RawSnapshot> Read(StepBatch batch)
    {
        var open = new List<(AccessPoint Ap, StretchStream Stream)>();
        try
        {
            foreach (Stretch stretch in batch.Stretches)
            {
                if (StretchStream.TryOpen(stretch, context.Warn) is { } stream)
                    open.Add((stretch.Ap, stream));
            }

            byte[] buffer = new byte[formats.Max(format => format.SnapshotBytes)];
            for (long sequence = batch.FirstSequence; sequence < batch.FirstSequence + batch.Snapshots; sequence++)
            {
                foreach ((AccessPoint ap, StretchStream stream) in open)
                {
                    SounderFormat format = formats[ap.Index];
                    stream.ReadExactly(buffer, 0, format.SnapshotBytes);
                    yield return new(ap, sequence, format.Samples, buffer.AsMemory(0, format.SnapshotBytes));
                }
            }
        }
        finally
        {
            open.ForEach(entry => entry.Stream.Dispose());
        }
    }
}
