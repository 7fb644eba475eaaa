using System.Globalization;

namespace DMimo.Sounding;

/// <summary>How the sounder divides a recording into files: one for each channel and second.</summary>
internal static class OpenUcsFiles
{
    public const string Pattern = "rx_ch<channel>_<second>.dat";

    /// <summary>The most channels that one process of the sounder writes.</summary>
    public const int ChannelsOfProcess = 4;

    public static string NameOf(int channel, long second) => FormattableString.Invariant($"rx_ch{channel}_{second}.dat");

    public static (int Channel, int Second)? Parse(string fileName) =>
        fileName.StartsWith("rx_ch", StringComparison.OrdinalIgnoreCase) && fileName.EndsWith(".dat", StringComparison.OrdinalIgnoreCase)
        && fileName[5..^4].Split('_') is [var first, var second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int channel)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? (channel, number) : null;

    /// <summary>The channel and second of each file in a folder; none if it is not there.</summary>
    public static IEnumerable<(int Channel, int Second)> In(string folder) => Directory.Exists(folder)
        ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions())
            .Select(file => Parse(Path.GetFileName(file)))
            .OfType<(int, int)>()
        : [];

    /// <summary>The number of the first snapshot of a second.</summary>
    public static long FirstSnapshotOf(long second, double snapshotRateHz) => (long)Math.Ceiling(second * snapshotRateHz - 1e-6);
}
