namespace DMimo.Formats.SigMf;

/// <summary>Reads a recording's samples at any place, across captures and around their headers.</summary>
internal sealed class SampleReader(SigMfRecording recording) : IDisposable
{
    private readonly FileStream _file = InputFile.Open(recording.Data.Path);
    private readonly long[] _ends = [.. recording.Captures.Select(capture => capture.FirstSample + capture.SampleCount)];

    /// <summary>Fills <paramref name="rows"/> with whole samples of every channel, as they are stored.</summary>
    public void Read(long firstSample, Span<byte> rows)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(rows.Length % recording.RowBytes, 0);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstSample + rows.Length / recording.RowBytes, recording.SampleCount);
        int found = Array.BinarySearch(_ends, firstSample);
        for (int index = found < 0 ? ~found : found; !rows.IsEmpty; index++)
        {
            SigMfCapture capture = recording.Captures[index];
            int count = (int)Math.Min(rows.Length / recording.RowBytes, _ends[index] - firstSample), bytes = count * recording.RowBytes;
            _file.Position = recording.Data.Offset + capture.ByteOffset + (firstSample - capture.FirstSample) * recording.RowBytes;
            if (_file.ReadAtLeast(rows[..bytes], bytes, throwOnEndOfStream: false) < bytes)
                throw new InputException(recording.Data.Name, "the file became shorter while it was read", "Try again when nothing else changes it.");
            rows = rows[bytes..];
            firstSample += count;
        }
    }

    /// <summary>The stored values of some samples: channel after channel within a sample, and I before Q.</summary>
    public double[] ReadValues(long firstSample, int count)
    {
        byte[] rows = new byte[checked(count * recording.RowBytes)];
        Read(firstSample, rows);
        return [.. Enumerable.Range(0, rows.Length / recording.Type.ValueBytes).Select(index => recording.Type.ValueAt(rows, index))];
    }

    public void Dispose() => _file.Dispose();
}
