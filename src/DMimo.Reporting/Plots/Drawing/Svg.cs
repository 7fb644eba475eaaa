using System.Text;

namespace DMimo.Reporting.Plots;

/// <summary>Builds SVG or HTML text. Only <see cref="Raw"/> and the attribute arguments take markup; all other text is escaped.</summary>
internal sealed class Svg
{
    public const string Centred = " text-anchor=\"middle\"";
    public const string Muted = " fill=\"#555\"";

    private readonly StringBuilder _text = new();

    /// <summary>About how wide text is in Helvetica, erring on the wide side.</summary>
    public static double WidthOf(string text, double size)
    {
        double width = 0;
        foreach (char c in text)
            width += c switch { ' ' or '.' or ',' or 'i' or 'l' or 'j' or 't' or 'f' or 'r' or '(' or ')' => 0.32, 'm' or 'w' or 'M' or 'W' or '%' => 0.9, >= 'A' and <= 'Z' => 0.72, >= '\u2e80' => 1, _ => 0.57 };
        return size * width;
    }

    public static string Shortened(string text, int most) => text.Length <= most ? text : text[..Math.Max(1, most - 1)] + "…";

    public Svg Raw(string markup)
    {
        _text.Append(markup);
        return this;
    }

    /// <summary>Text as text. What XML forbids even as a reference becomes the replacement character.</summary>
    public Svg Escaped(string text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            _ = text[i] switch
            {
                '<' => _text.Append("&lt;"),
                '>' => _text.Append("&gt;"),
                '&' => _text.Append("&amp;"),
                '"' => _text.Append("&quot;"),
                _ when char.IsSurrogatePair(text, i) => _text.Append(text, i++, 2),
                (< ' ' and not ('\n' or '\t')) or (>= '\ud800' and <= '\udfff') or >= '\ufffe' => _text.Append('\ufffd'),
                char plain => _text.Append(plain),
            };
        }

        return this;
    }

    /// <summary>A coordinate to a tenth of a pixel, whatever the locale.</summary>
    public Svg Number(double value)
    {
        long tenths = (long)Math.Round(10 * value);
        if (tenths < 0)
            _text.Append('-');
        tenths = Math.Abs(tenths);
        _text.Append(tenths / 10);
        if (tenths % 10 != 0)
            _text.Append('.').Append((char)('0' + tenths % 10));
        return this;
    }

    public Svg Pair(double x, double y) => Number(x).Raw(" ").Number(y);

    public Svg Set(string attribute, double value) => Raw(" ").Raw(attribute).Raw("=\"").Number(value).Raw("\"");

    /// <summary>Opens a path that is drawn as a line. <see cref="End"/> closes it.</summary>
    public Svg Stroke(string colour, double width, LineStyle style = LineStyle.Solid) =>
        Raw("<path fill=\"none\" stroke-linecap=\"round\" stroke=\"").Escaped(colour).Raw("\"").Set("stroke-width", width).Raw(style switch
        {
            LineStyle.Dashed => " stroke-dasharray=\"6 5\"",
            LineStyle.Dotted => " stroke-dasharray=\"0.5 4\"",
            LineStyle.DashDotted => " stroke-dasharray=\"8 4 0.5 4\"",
            _ => "",
        }).Raw(" d=\"");

    /// <summary>Opens a path that is filled. <see cref="End"/> closes it.</summary>
    public Svg Fill(string colour, string edge = "none") => Raw("<path fill=\"").Escaped(colour).Raw("\" stroke=\"").Raw(edge).Raw("\" stroke-width=\"0.8\" d=\"");

    public Svg Move(double x, double y) => Raw("M").Pair(x, y);

    public Svg Line(double x, double y) => Raw("L").Pair(x, y);

    public Svg Box(double x0, double y0, double x1, double y1) => Move(x0, y0).Line(x1, y0).Line(x1, y1).Line(x0, y1).Raw("z");

    public Svg End() => Raw("\"/>\n");

    public Svg Text(double x, double y, string text, double size, string attributes = "") =>
        Raw("<text").Set("x", x).Set("y", y).Set("font-size", size).Raw(attributes).Raw(">").Escaped(text).Raw("</text>\n");

    /// <summary>Centred text that reads upwards.</summary>
    public Svg UprightText(double x, double y, string text) => Raw("<text transform=\"translate(").Pair(x, y).Raw(") rotate(-90)\"").Raw(Centred).Raw(">").Escaped(text).Raw("</text>\n");

    /// <summary>Wraps text to a width, and returns the y under it.</summary>
    public double Paragraph(double left, double top, double width, string? text, double size, string attributes)
    {
        if (string.IsNullOrEmpty(text))
            return top;
        string line = "";
        foreach (string word in text.Split(' '))
        {
            if (line.Length > 0 && WidthOf($"{line} {word}", size) > width)
            {
                Text(left, top + size, line, size, attributes);
                (line, top) = ("", top + 1.3 * size);
            }

            line = line.Length > 0 ? $"{line} {word}" : word;
        }

        Text(left, top + size, line, size, attributes);
        return top + 1.3 * size + 4;
    }

    public override string ToString() => _text.ToString();
}
