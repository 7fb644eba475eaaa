namespace DMimo.Formats.Tables;

/// <summary>Turns columns that are lined up with blanks into cells with one space between them.</summary>
internal sealed class SingleSpacedReader(TextReader text) : TextReader
{
    private bool _isAfterBlank = true;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int kept = 0;
        for (int count; kept == 0 && (count = text.Read(buffer)) > 0;)
        {
            foreach (char next in buffer[..count])
            {
                bool isBlank = next is ' ' or '\t';
                if (!isBlank || !_isAfterBlank)
                    buffer[kept++] = isBlank ? ' ' : next;
                _isAfterBlank = isBlank || next is '\r' or '\n';
            }
        }

        return kept;
    }
}
