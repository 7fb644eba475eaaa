using System.Globalization;
using DMimo.Formats.Text;
using nietras.SeparatedValues;

namespace DMimo.Formats.Tables;

/// <summary>
/// Streams a text table as people save it: with any common encoding, separator and letter case, decimal commas, a title
/// above the header, and empty rows. Each fault is an <see cref="InputException"/> that names the file and the line.
/// </summary>
public sealed class TableReader : IDisposable
{
    private readonly StreamReader _text;
    private readonly TableHeader _header;
    private readonly SepReader _rows;
    private readonly Conversion?[] _conversions;
    private char _decimalMark;
    private int _decimalMarkLine;
    private int _linesBelowHeader;

    /// <summary>Opens a table whose header has at least the required columns, given in lower case.</summary>
    public TableReader(string path, params string[] required)
    {
        Path = path;
        _text = TextFile.Open(path);
        try
        {
            _header = TableHeader.Find(_text, path, required);
            var options = new SepReaderOptions(new Sep(_header.Separator)) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All };
            _rows = options.From(_header.Separator == ' ' ? new SingleSpacedReader(_text) : _text);
            _conversions = new Conversion?[_header.Names.Length];
        }
        catch (Exception error)
        {
            _text.Dispose();
            if (error is NotSupportedException or InvalidDataException)
                throw RunawayRow(path);
            throw;
        }
    }

    /// <summary>The file.</summary>
    public string Path { get; }

    /// <summary>The header, in lower case and with underscores: "Delay (ns)" is delay_ns.</summary>
    public IReadOnlyList<string> ColumnNames => _header.Names;

    /// <summary>The line on which the current row starts.</summary>
    public int Line { get; private set; }

    /// <summary>The share of the file that has been read.</summary>
    public double Progress => (double)_text.BaseStream.Position / Math.Max(1, _text.BaseStream.Length);

    /// <summary>The index of a column, or −1 if the table lacks it. Every cell of column −1 is empty. The numbers of a column in another unit are converted.</summary>
    public int Column(string name)
    {
        if (Units.Find(name, _header.Names.Contains) is not var (found, conversion))
            return -1;
        int index = Array.IndexOf(_header.Names, found);
        _conversions[index] = found == name ? null : conversion;
        return index == Array.LastIndexOf(_header.Names, found)
            ? index
            : throw new InputException($"{Path}, line {_header.Line}", $"two columns are named '{found}'", "Remove or rename one.");
    }

    /// <summary>Moves to the next row that holds data.</summary>
    public bool Read()
    {
        while (MoveNext())
        {
            int cells = _rows.Current.ColCount;
            while (cells > 0 && Cell(cells - 1).IsEmpty)
                cells--;
            if (cells == 0 || IsRepeatedHeader() || IsRowOfUnits(cells) || ((cells == 1 || _header.Separator == ' ') && Cell(0) is ['#' or '%' or '`' or '\u001a', ..]))
                continue;
            if (cells > _header.Names.Length)
                throw Error($"the row has {cells} cells and the header {_header.Names.Length}", "Quote any cell that holds the separator; with decimal commas, separate cells by semicolons.");
            return true;
        }

        return false;
    }

    /// <summary>A cell as text, without the apostrophe that keeps a spreadsheet from running it as a formula.</summary>
    public ReadOnlySpan<char> Text(int column)
    {
        ReadOnlySpan<char> cell = Cell(column);
        return cell is ['\'', var first, ..] && TableWriter.NeedsGuard(first) ? cell[1..] : cell;
    }

    /// <summary>A finite number, which must be there.</summary>
    public double Number(int column) =>
        OptionalNumber(column) ?? throw Error($"'{_header.Names[column]}' has no value", "Fill in a number, or remove the row.");

    /// <summary>A finite number, or null for an empty cell and the usual marks for a missing value.</summary>
    public double? OptionalNumber(int column) => NumberIn(column, mayOverflow: false);

    /// <summary>As <see cref="OptionalNumber"/>, but a value that has overflowed is infinity and no error.</summary>
    public double? NumberOrInfinity(int column) => NumberIn(column, mayOverflow: true);

    /// <summary>Whether a cell holds what MATLAB and NumPy write for the decibels of zero.</summary>
    internal bool IsMinusInfinity(int column) => Cell(column).StartsWith("-inf", StringComparison.OrdinalIgnoreCase);

    internal InputException MissingColumn(string name, string cure) => _header.Missing(Path, name, cure);

    /// <summary>An error that points at the current row.</summary>
    public InputException Error(string problem, string cure) => new($"{Path}, line {Line}", problem, cure);

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
    }

    private static bool TryParse(ReadOnlySpan<char> text, out double value) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    // As C, .NET, Arduino, older Windows programs and Fortran print it.
    private static bool IsOverflowMark(ReadOnlySpan<char> cell) =>
        cell.TrimStart("+-").ToString().ToUpperInvariant() is "INF" or "∞" or "OVF" or "1.#INF" or ['*', '*', ..];

    private static InputException RunawayRow(string place) => new(place, "a row never ends", "Close the open quotation mark, or check that this is a text table.");

    private bool MoveNext()
    {
        try
        {
            if (!_rows.MoveNext())
                return false;
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw RunawayRow(Path);
        }

        // Sep's own line numbers are off in a table of one row.
        ReadOnlySpan<char> row = _rows.Current.Span;
        int breaks = row.ContainsAny('\n', '\r') ? Math.Max(row.Count('\n'), row.Count('\r')) : 0;
        (Line, _linesBelowHeader) = (_header.Line + _linesBelowHeader + 1, _linesBelowHeader + 1 + breaks);

        // An open quotation mark would swallow the rest of the file in silence.
        return breaks == 0 || row.Count('"') % 2 == 0 ? true : throw RunawayRow($"{Path}, line {Line}");
    }

    private ReadOnlySpan<char> Cell(int column) => column >= 0 && column < _rows.Current.ColCount ? _rows.Current[column].Span.Trim() : default;

    // Files that were joined end to end.
    private bool IsRepeatedHeader() =>
        _header.Names is [{ Length: > 0 } first, var second, ..] && Cell(0) is [not (>= '0' and <= '9' or '-'), ..]
        && TableHeader.Normalise(Cell(0).ToString()) == first && TableHeader.Normalise(Cell(1).ToString()) == second;

    // Only units that the names already have: any other would be a silent change of scale.
    private bool IsRowOfUnits(int cells) => _linesBelowHeader == 1 && cells <= _header.Names.Length && Enumerable.Range(0, cells)
        .Select(column => (Name: _header.Names[column], Unit: TableHeader.Normalise(Cell(column).ToString())))
        .All(column => column.Unit.Length == 0 || column.Name.EndsWith($"_{column.Unit}", StringComparison.Ordinal));

    private double? NumberIn(int column, bool mayOverflow)
    {
        ReadOnlySpan<char> cell = Cell(column);
        if (cell.IsEmpty)
            return null;
        bool isPlain = TryParse(cell, out double value) && double.IsFinite(value);
        if (!isPlain && mayOverflow && (double.IsInfinity(value) || IsOverflowMark(cell)))
            return double.PositiveInfinity;
        if (_decimalMark != '.' && isPlain && cell.Contains('.'))
            NoteDecimalMark('.', cell);
        double? number = isPlain ? value : UnusualNumber(cell, column);
        return number is { } given && _conversions[column] is { } conversion ? conversion.Apply(given) : number;
    }

    private double? UnusualNumber(ReadOnlySpan<char> cell, int column)
    {
        string text = cell.ToString().Replace('\u2212', '-');
        if (text.ToUpperInvariant() is "NAN" or "-NAN" or "NA" or "N/A" or "#N/A" or "NULL" or "NONE")
            return null;
        (text, char? mark) = DigitGroups.Remove(text);
        if (!TryParse(text.Replace(',', '.'), out double value) || !double.IsFinite(value))
            throw Error($"{Spelling.Quote(cell)} in column '{_header.Names[column]}' is not a finite number", "Write it like 1.5 or 2e-9, without a unit or a thousands separator.");
        if (mark is { } known)
            NoteDecimalMark(known, cell);
        return value;
    }

    // 1,234 beside 1.5 could be either a thousand or one.
    private void NoteDecimalMark(char mark, ReadOnlySpan<char> cell)
    {
        if (_decimalMark == default)
            (_decimalMark, _decimalMarkLine) = (mark, Line);
        if (_decimalMark != mark)
            throw Error($"{Spelling.Quote(cell)} needs '{mark}' as the decimal mark but line {_decimalMarkLine} needs '{_decimalMark}', so one may separate thousands", "Use one decimal mark and no thousands separator.");
    }
}
