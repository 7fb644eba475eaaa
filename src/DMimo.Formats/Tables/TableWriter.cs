using System.Buffers;
using System.Globalization;
using System.Text;

namespace DMimo.Formats.Tables;

/// <summary>Writes CSV as UTF-8 with decimal points, whatever the locale, a cell at a time and without allocating.</summary>
public sealed class TableWriter : IDisposable
{
    private const int FlushBytes = 1 << 16;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    private readonly FileStream _file;
    private readonly ArrayBufferWriter<byte> _buffer = new(2 * FlushBytes);
    private bool _isInRow;

    /// <summary>Makes the file, or replaces it, and writes its header.</summary>
    public TableWriter(string path, params IEnumerable<string> columns)
    {
        _file = new(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        foreach (string column in columns)
            Text(column);
        EndRow();
    }

    /// <summary>Whether text that starts so gets an apostrophe, which keeps a spreadsheet from running it as a formula.</summary>
    internal static bool NeedsGuard(char first) => first is '=' or '+' or '-' or '@' or '\t' or '\r' or '\'';

    /// <summary>A cell of text. It is quoted as needed, and no spreadsheet will run it as a formula.</summary>
    public TableWriter Text(string text)
    {
        string cell = text.Length > 0 && NeedsGuard(text[0]) ? "'" + text : text;
        if (cell.AsSpan().ContainsAny(NeedQuotes))
            cell = $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        StartCell();
        Encoding.UTF8.GetBytes(cell, _buffer);
        return this;
    }

    /// <summary>A number, by default in the shortest form that reads back exactly. Null and NaN give an empty cell.</summary>
    public TableWriter Number(double? value, string? format = null)
    {
        StartCell();
        if (value is { } number && !double.IsNaN(number) && (number + 0.0).TryFormat(_buffer.GetSpan(400), out int length, format, CultureInfo.InvariantCulture))
            _buffer.Advance(length);
        return this;
    }

    /// <summary>Three cells, for x, y and z.</summary>
    public TableWriter Numbers(Vec3 vector, string format) => Number(vector.X, format).Number(vector.Y, format).Number(vector.Z, format);

    /// <summary>Ends the row.</summary>
    public void EndRow()
    {
        _buffer.Write("\n"u8);
        _isInRow = false;
        if (_buffer.WrittenCount >= FlushBytes)
            Flush();
    }

    /// <summary>Hands all whole rows to the file system.</summary>
    public void Flush()
    {
        try
        {
            _file.Write(_buffer.WrittenSpan);
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw FileSizeLimit.Explain(Path.GetFileName(_file.Name), error);
        }
        finally
        {
            _buffer.ResetWrittenCount();
        }
    }

    /// <summary>Writes what is left, and closes the file.</summary>
    public void Dispose()
    {
        using (_file)
        {
            if (_buffer.WrittenCount > 0)
                Flush();
        }
    }

    private void StartCell()
    {
        if (_isInRow)
            _buffer.Write(","u8);
        _isInRow = true;
    }
}
