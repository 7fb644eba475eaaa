using System.Text;

namespace DMimo.Formats.Text;

/// <summary>Opens text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, marked or not, else Windows-1252.</summary>
internal static class TextFile
{
    public static StreamReader Open(string path)
    {
        FileStream stream = InputFile.Open(path);
        return new(stream, EncodingOf(stream), detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
    }

    /// <summary>The next line, or null at the end. Bounded, because a binary file may have no line break at all.</summary>
    public static string? ReadLine(TextReader text, StringBuilder buffer, string path)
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

    private static Encoding EncodingOf(FileStream stream)
    {
        byte[] block = new byte[1 << 16];
        int length = stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
        Encoding encoding = length >= 4 && block[0] != 0 && block[1] == 0 ? Encoding.Unicode
            : length >= 4 && block[0] == 0 && block[1] != 0 ? Encoding.BigEndianUnicode
            : IsUtf8(stream, block, length) ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        stream.Position = 0;
        return encoding;
    }

    private static bool IsUtf8(FileStream stream, byte[] block, int length)
    {
        Decoder decoder = new UTF8Encoding(false, throwOnInvalidBytes: true).GetDecoder();
        char[] text = new char[block.Length + 2];
        try
        {
            for (; length > 0; length = stream.Read(block))
                decoder.GetChars(block.AsSpan(0, length), text, flush: false);
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }
}
