using System.Globalization;
using System.Text.RegularExpressions;

namespace DMimo.Formats.Results;

/// <summary>
/// Turns the time stamps of one file into seconds. A double cannot hold a Unix time to the nanosecond, so such stamps
/// are counted from the whole second of the first.
/// </summary>
internal sealed partial class TruthStamps
{
    /// <summary>Three years. No recording is that long, so a larger time is a Unix time.</summary>
    public const double LeastUnixS = 1e8;

    /// <summary>The year 5138. A larger stamp is not in seconds.</summary>
    public const double MostUnixS = 1e11;

    public const double NanosecondsPerS = 1e9;

    private double? _epochS;

    /// <summary>What is to be added to the times to give the file's own.</summary>
    public double EpochS => _epochS ?? 0;

    /// <summary>The stamps in a second, if a normalised header begins with a time and its unit, such as timestamp_ns.</summary>
    public static double? PerSecond(string header) => TimeWithUnit().Match(header) is not { Success: true } match ? null
        : match.Groups["prefix"].Value switch
        {
            "" => 1,
            "m" or "milli" => 1e3,
            "u" or "micro" => 1e6,
            "n" or "nano" => NanosecondsPerS,
            _ => 1e12,
        };

    /// <param name="text">The stamp as it was written.</param>
    /// <param name="stamp">The same, rounded to a double.</param>
    /// <param name="perSecond">The stamps in a second.</param>
    public double Seconds(ReadOnlySpan<char> text, double stamp, double perSecond)
    {
        double timeS = stamp / perSecond;
        bool isUnix = timeS is > LeastUnixS and < MostUnixS;
        _epochS ??= isUnix ? Math.Floor(timeS) : 0;
        return isUnix && EpochS > 0 && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact)
            ? (double)(exact / (decimal)perSecond - (decimal)EpochS)
            : timeS - EpochS;
    }

    [GeneratedRegex("^(?:t|times?|(?:time_?)?stamps?)(?:_in)?_(?<prefix>[munp]?|milli|micro|nano|pico)s(?:ec(?:ond)?s?)?(?:_|$)")]
    private static partial Regex TimeWithUnit();
}
