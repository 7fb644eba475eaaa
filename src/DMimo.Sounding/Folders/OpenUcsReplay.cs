using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;

namespace DMimo.Sounding;

/// <summary>Replays a recording as the sounder wrote it.</summary>
internal sealed class OpenUcsReplay(SounderFormat[] formats, double snapshotRateHz, StageContext context)
{
    /// <summary>Which APs share a folder. By default all are in the recording's own.</summary>
    public FolderPlan[] Folders { get; init; } = FolderPlan.ForSite(null, context);

    public async IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        List<StepBatch> batches = new ReplaySchedule(recording, Folders, formats, context).UsableSteps(cancellationToken);
        long done = 0, total = batches.Sum(batch => batch.Snapshots);
        foreach (StepBatch batch in batches)
        {
            List<(Stretch Stretch, PipeReader Reader)> open = [];
            try
            {
                open.AddRange(batch.Stretches.Select(Open).OfType<(Stretch, PipeReader)>());
                for (long within = 0; within < batch.Snapshots; within++)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    long sequence = batch.FirstSequence + within;
                    var inputs = new List<ApInput>(open.Count);
                    foreach ((Stretch stretch, PipeReader reader) in open)
                    {
                        if (await ReadSnapshotAsync(stretch, reader, sequence, cancellationToken) is { } snapshot)
                            inputs.Add(snapshot);
                    }

                    yield return new(sequence, sequence / snapshotRateHz, inputs) { Progress = (double)++done / total };
                }
            }
            finally
            {
                open.ForEach(entry => entry.Reader.Complete());
            }
        }
    }

    private (Stretch, PipeReader)? Open(Stretch stretch) => StretchStream.TryOpen(stretch, context.Warn) is { } stream
        ? (stretch, PipeReader.Create(stream, new(bufferSize: formats[stretch.Ap.Index].SnapshotBytes)))
        : null;

    private async ValueTask<RawInput?> ReadSnapshotAsync(
        Stretch stretch, PipeReader reader, long sequence, CancellationToken cancellationToken)
    {
        SounderFormat format = formats[stretch.Ap.Index];
        ReadOnlySequence<byte> buffer = (await reader.ReadAtLeastAsync(format.SnapshotBytes, cancellationToken)).Buffer;
        if (buffer.Length < format.SnapshotBytes)
        {
            reader.AdvanceTo(buffer.End);
            context.Warn(
                "file-cut-short",
                $"{stretch.Path} became shorter while it was read. "
                    + $"AP '{stretch.Ap.Id}' is left out of the rest of that second.",
                stretch.Ap);
            return null;
        }

        var envelope = new Envelope(stretch.Ap, sequence, sequence / snapshotRateHz);
        var snapshot = new RawInput(envelope, format.Samples, format.SnapshotBytes) { Decoder = format };
        buffer.Slice(0, format.SnapshotBytes).CopyTo(snapshot.Samples);
        reader.AdvanceTo(buffer.GetPosition(format.SnapshotBytes));
        return snapshot;
    }
}
