namespace DMimo.Formats.Arrays;

/// <summary>Bytes at any position of a file or of compressed data. Going back in compressed data starts it again.</summary>
/// <param name="place">How a message names the data.</param>
/// <param name="open">Opens a stream at the first byte.</param>
internal sealed class ByteSource(string place, Func<Stream> open) : IDisposable
{
    private const int FirstBufferBytes = 1 << 23;

    private Stream? _stream;
    private byte[]? _skipped;
    private long _origin;
    private long _position;

    public static InputException Damaged(string place, string problem) => new(place, problem, "The file is cut short or damaged; save or copy it again.");

    /// <summary>The same bytes, with a position of their own.</summary>
    public ByteSource Fork(string newPlace) => new(newPlace, open);

    public void Read(long position, Span<byte> target)
    {
        try
        {
            MoveTo(position);
            _stream!.ReadExactly(target);
            _position += target.Length;
        }
        catch (Exception error) when (error is IOException or InvalidDataException or NotSupportedException)
        {
            throw Damaged(place, error is EndOfStreamException ? "the data end before the header says" : "the compressed data cannot be unpacked");
        }
    }

    /// <summary>Evenly spaced runs, joined. The buffer grows only as data arrive, because a header may promise more than there is.</summary>
    public byte[] ReadRuns(long first, int runBytes, long spacingBytes, int runs)
    {
        if (runBytes == spacingBytes)
            (runBytes, runs) = (runBytes * runs, 1);
        int total = runBytes * runs;
        byte[] buffer = GC.AllocateUninitializedArray<byte>(Math.Min(total, FirstBufferBytes));
        for (int done = 0, count; done < total; done += count)
        {
            if (done == buffer.Length)
                Array.Resize(ref buffer, _stream!.CanSeek ? total : (int)Math.Min(total, 4L * done));
            count = Math.Min(runBytes - done % runBytes, buffer.Length - done);
            Read(first + done / runBytes * spacingBytes + done % runBytes, buffer.AsSpan(done, count));
        }

        return buffer;
    }

    /// <summary>Reads past any padding at the end of compressed data, which is when their checksum is compared.</summary>
    public void CheckEnd()
    {
        try
        {
            if (_stream is { CanSeek: false })
                _position += _stream.ReadAtLeast(stackalloc byte[16], 16, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw Damaged(place, "the compressed data fail their checksum");
        }
    }

    public void Dispose()
    {
        _stream?.Dispose();
        _stream = null;
    }

    private void MoveTo(long position)
    {
        if (_stream is null || (position < _position && !_stream.CanSeek))
        {
            Dispose();
            _stream = open();
            (_origin, _position) = (_stream.CanSeek ? _stream.Position : 0, 0);
        }

        if (_stream.CanSeek)
            (_stream.Position, _position) = (_origin + position, position);
        for (int count; _position < position; _position += count)
        {
            _skipped ??= new byte[1 << 14];
            count = (int)Math.Min(_skipped.Length, position - _position);
            _stream.ReadExactly(_skipped, 0, count);
        }
    }
}
