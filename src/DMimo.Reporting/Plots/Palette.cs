namespace DMimo.Reporting.Plots;

/// <summary>Colours that colour-blind readers can tell apart: Okabe and Ito's for series, and viridis for quantities.</summary>
internal static class Palette
{
    public const string Blue = "#0072b2";
    public const string Vermilion = "#d55e00";
    public const string Green = "#009e73";
    public const string Purple = "#cc79a7";
    public const string Orange = "#e69f00";
    public const string Sky = "#56b4e9";
    public const string Black = "#000";
    public const string Grey = "#777";
    public const string White = "#fff";

    private static readonly string[] InOrder = [Blue, Vermilion, Green, Purple, Orange, Sky, Black];

    // Viridis (Smith and van der Walt, CC0) at every eighth of its length.
    private static readonly int[] ViridisStops = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];

    /// <summary>The colour of the series with this number.</summary>
    public static string Of(int index) => InOrder[(int)((uint)index % InOrder.Length)];

    /// <summary>Viridis as 0xRRGGBB, for a share from 0 to 1.</summary>
    public static int Viridis(double share)
    {
        double place = Math.Clamp(share, 0, 1) * (ViridisStops.Length - 1);
        int stop = Math.Min((int)place, ViridisStops.Length - 2), colour = 0;
        for (int shift = 0; shift < 24; shift += 8)
            colour |= (int)Math.Round(double.Lerp((ViridisStops[stop] >> shift) & 255, (ViridisStops[stop + 1] >> shift) & 255, place - stop)) << shift;
        return colour;
    }
}
