using System.Globalization;
using System.Text;

namespace DMimo.Formats.Text;

/// <summary>The lines of a text file that hold something besides comments, and the numbers on them.</summary>
internal sealed class LineReader(string path, params string[] commentMarks) : IDisposable
{
    private readonly StreamReader _text = TextFile.Open(path);
    private readonly StringBuilder _line = new();
    private readonly List<double> _numbers = [];

    public string Path => path;

    /// <summary>The current line, trimmed and without its comment.</summary>
    public string Text { get; private set; } = "";

    public int Line { get; private set; }

    public long FileBytes => _text.BaseStream.Length;

    public double Progress => (double)_text.BaseStream.Position / Math.Max(1, FileBytes);

    public bool Read()
    {
        while (TextFile.ReadLine(_text, _line, path) is { } line)
        {
            Line++;
            foreach (string mark in commentMarks)
                line = line.IndexOf(mark, StringComparison.Ordinal) is >= 0 and int at ? line[..at] : line;
            Text = line.Trim().Trim('\uFEFF', '\u001a');
            if (Text.Length > 0)
                return true;
        }

        Text = "";
        return false;
    }

    /// <summary>Moves to a line that must be there.</summary>
    public LineReader Next(string expected) => Read() ? this : throw new InputException(path, $"the file ends before {expected}", "It is cut short; export or copy it again.");

    /// <summary>The numbers of the line, valid until the next call. Spaces, semicolons or commas part them; a comma may be the decimal mark.</summary>
    public ReadOnlySpan<double> Numbers(int from = 0)
    {
        _numbers.Clear();
        ReadOnlySpan<char> line = Text.AsSpan(from);
        bool hasPoint = line.Contains('.');
        foreach (Range range in line.SplitAny(" \t;\u00a0"))
        {
            ReadOnlySpan<char> word = line[range];
            if (!hasPoint && word.Count(',') == 1 && word is not ([',', ..] or [.., ',']))
                word = word.ToString().Replace(',', '.');
            foreach (Range part in word.Split(','))
            {
                if (!word[part].IsEmpty)
                    _numbers.Add(Parse(word[part]));
            }
        }

        return System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_numbers);
    }

    /// <summary>The line's numbers, which must be exactly so many.</summary>
    public ReadOnlySpan<double> Numbers(int count, string meaning, int from = 0)
    {
        ReadOnlySpan<double> numbers = Numbers(from);
        return numbers.Length == count ? numbers : throw Error($"there are {numbers.Length} numbers instead of {count}: {meaning}", "Check that the file is whole, and is of the format that its name says.");
    }

    /// <summary>A number that counts things of at least <paramref name="bytesEach"/> bytes, which the file must be long enough for.</summary>
    public int Count(double value, string noun, double bytesEach) =>
        !double.IsInteger(value) || value is < 1 or > int.MaxValue ? throw Error(FormattableString.Invariant($"{value} is no number of {noun}"), "Check that the file is of the format that its name says.")
        : value * bytesEach > FileBytes ? throw Error(FormattableString.Invariant($"the header promises {value} {noun}, more than the file's {FileBytes} bytes can hold"), "It is cut short; export or copy it again.")
        : (int)value;

    public InputException Error(string problem, string cure) => new($"{path}, line {Line}", problem, cure);

    public void Dispose() => _text.Dispose();

    private double Parse(ReadOnlySpan<char> word) =>
        double.TryParse(word.Contains('\u2212') ? word.ToString().Replace('\u2212', '-') : word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Error($"{Spelling.Quote(word)} is not a finite number", "Write it like 1.5 or 2e-9.");
}
