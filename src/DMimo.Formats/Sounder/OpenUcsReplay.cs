using System.Buffers;
using System.IO.Pipelines;
using System.Runtime.CompilerServices;
using DMimo.Formats.Capture;

namespace DMimo.Formats.Sounder;

/// <summary>Replays a folder as the sounder wrote it.</summary>
internal sealed class OpenUcsReplay(SounderFormat[] formats, double snapshotRateHz, StageContext context) : ISource
{
    public SignalDescription Describe(AccessPoint ap) => new() { Layout = formats[ap.Index].Layout };

    public async IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        IReadOnlyList<RecordedSecond> seconds = new RecordingSurvey(recording, formats, snapshotRateHz, context).UsableSeconds();
        long done = 0, total = seconds.Sum(second => second.Snapshots);
        foreach (RecordedSecond second in seconds)
        {
            List<(RecordedFile File, PipeReader Reader)> open = [];
            try
            {
                open.AddRange(second.Files.Select(Open).OfType<(RecordedFile, PipeReader)>());
                for (long within = 0; within < second.Snapshots; within++)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    long sequence = second.FirstSequence + within;
                    var inputs = new List<ApInput>(open.Count);
                    foreach ((RecordedFile file, PipeReader reader) in open)
                    {
                        if (within < file.Snapshots && await ReadSnapshotAsync(file, reader, sequence, cancellationToken) is { } snapshot)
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

    private (RecordedFile, PipeReader)? Open(RecordedFile file)
    {
        try
        {
            return (file, PipeReader.Create(new BlockingFileStream(file.Path), new(bufferSize: formats[file.Ap.Index].SnapshotBytes)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            context.Warn($"{file.Path} cannot be read ({error.Message.TrimEnd('.')}). AP '{file.Ap.Id}' is left out of that second.");
            return null;
        }
    }

    private async ValueTask<RawInput?> ReadSnapshotAsync(RecordedFile file, PipeReader reader, long sequence, CancellationToken cancellationToken)
    {
        SounderFormat format = formats[file.Ap.Index];
        ReadOnlySequence<byte> buffer = (await reader.ReadAtLeastAsync(format.SnapshotBytes, cancellationToken)).Buffer;
        RawInput? snapshot = buffer.Length >= format.SnapshotBytes ? new(new(file.Ap, sequence, sequence / snapshotRateHz), format.Samples, format.SnapshotBytes) { Decoder = format } : null;
        if (snapshot is not null)
            buffer.Slice(0, format.SnapshotBytes).CopyTo(snapshot.Samples);
        reader.AdvanceTo(snapshot is null ? buffer.End : buffer.GetPosition(format.SnapshotBytes));
        if (snapshot is null)
            context.Warn($"{file.Path} became shorter while it was read. AP '{file.Ap.Id}' is left out of the rest of that second.");
        return snapshot;
    }

    // A file's asynchronous read is a blocking one on another thread. The hop costs more than the read, and escapes --threads.
    private sealed class BlockingFileStream(string path) : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.SequentialScan)
    {
        private long _position;

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            int count = RandomAccess.Read(SafeFileHandle, buffer.Span, _position);
            _position += count;
            return new(count);
        }
    }
}
