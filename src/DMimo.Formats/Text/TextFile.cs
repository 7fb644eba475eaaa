using System.Text;

namespace DMimo.Formats.Text;

/// <summary>Opens text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, marked or not, else Windows-1252.</summary>
public static class TextFile
{
    private static readonly Encoding Utf8OrLegacy = Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Windows1252Fallback());

    /// <summary>Opens a file that another program may hold open too.</summary>
    /// <exception cref="InputException">It is missing or cannot be read.</exception>
    public static StreamReader Open(string path)
    {
        FileStream stream = InputFile.Open(path);
        return new(stream, EncodingOf(stream), detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
    }

    /// <summary>The next line, or null at the end. Bounded, because a binary file may have no line break at all.</summary>
    internal static string? ReadLine(TextReader text, StringBuilder buffer, string path)
    {
        buffer.Clear();
        for (int next; (next = text.Read()) >= 0; buffer.Append((char)next))
        {
            if (next == '\r' && text.Peek() == '\n')
                text.Read();
            if (next is '\r' or '\n')
                return buffer.ToString();
            if (buffer.Length == FileLimits.LineCharacters)
                throw new InputException(path, $"a line is longer than the limit of {FileLimits.LineCharacters} characters", "Check that this is a text file of the right format.");
        }

        return buffer.Length > 0 ? buffer.ToString() : null;
    }

    // A byte-order mark overrides this.
    private static Encoding EncodingOf(FileStream stream)
    {
        Span<byte> head = stackalloc byte[4];
        bool isLong = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) == head.Length;
        stream.Position = 0;
        return !isLong ? Utf8OrLegacy : head switch { [not 0, 0, ..] => Encoding.Unicode, [0, not 0, ..] => Encoding.BigEndianUnicode, _ => Utf8OrLegacy };
    }
}
