using System.Globalization;

namespace DMimo.Reporting;

/// <summary>Numbers as people read them. One that is not known is a dash.</summary>
internal static class Wording
{
    public static string Count(double value) => Fixed(value, "#,0");

    public static string Percent(double share) => Fixed(100 * share, "0.0", " %");

    public static string Fixed(double value, string format, string unit = "") =>
        double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '\u2212') + unit : "–";

    /// <summary>The unit in which distances of about this size are read most easily, and how many of it make a metre.</summary>
    public static (string Unit, double PerM) LengthUnit(double typicalM) => typicalM < 0.05 ? ("mm", 1e3) : ("m", 1);

    /// <summary>Three digits, in thousandths of the unit where it is small.</summary>
    public static string Quantity(double value, string unit) =>
        value is > 0 and < 0.1 ? Digits(1e3 * value, " m" + unit) : Digits(value, " " + unit);

    public static string Digits(double value, string unit = "") => Fixed(value, value switch { >= 100 or 0 => "#,0", >= 10 => "0.0", >= 1 => "0.00", _ => "0.000" }, unit);
}
