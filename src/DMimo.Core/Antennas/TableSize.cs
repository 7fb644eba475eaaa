using static System.FormattableString;

namespace DMimo.Antennas;

/// <summary>A table of an array's responses grows with its ports times the square of its width, and soon passes any memory.</summary>
internal static class TableSize
{
    /// <summary>One array of floats holds no more.</summary>
    public const double LargestGib = 7.9;

    /// <exception cref="InputException">The array's profile does not allow a table of this size.</exception>
    public static void Require(AntennaArray array, ArrayPattern pattern, double bytes)
    {
        double gib = bytes / (1 << 30);
        if (gib <= array.MostTableGib)
            return;
        string raise = gib <= LargestGib ? " With enough memory, raise the array's max_table_gib." : "";
        throw new InputException(
            array.Place,
            Invariant($"{array.Origin} has {array.PortCount} ports across about {pattern.HighestMode / Math.PI:F0} wavelengths, so its table would take {gib:G3} GiB, and max_table_gib is {array.MostTableGib}"),
            $"Use fewer rows, columns or ports, or split the array among several APs.{raise}");
    }
}
