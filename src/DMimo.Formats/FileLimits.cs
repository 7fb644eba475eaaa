namespace DMimo.Formats;

/// <summary>What a file may ask for. Each limit is far above real use, and is checked before anything of that size is allocated.</summary>
public static class FileLimits
{
    internal const int Dimensions = 32;
    internal const int Nesting = 32;
    internal const int Variables = 100_000;
    internal const int Ports = 4096;

    /// <summary>The values of a vector of times or frequencies, or the samples of a pattern.</summary>
    internal const int ValuesInMemory = 1 << 26;

    /// <summary>The bytes that must be held at once: one step of a recording, one HDF5 chunk, or one array of a pattern.</summary>
    internal const int BytesInMemory = 1 << 30;

    private const int Expansion = 500;
    private const int FreelyExpandedBytes = 1 << 26;

    /// <summary>The characters in a line of text.</summary>
    public static int LineCharacters => 1 << 20;

    /// <summary>The tones of a snapshot.</summary>
    public static int Tones => 1 << 20;

    /// <summary>The ports times the tones of a snapshot.</summary>
    public static int SnapshotValues => 1 << 24;

    /// <summary>Refuses compressed data that would grow as only a damaged file or one of zeros does.</summary>
    internal static void CheckExpansion(string place, double storedBytes, double expandedBytes)
    {
        if (expandedBytes > FreelyExpandedBytes && expandedBytes > Expansion * storedBytes)
            throw new InputException(place, FormattableString.Invariant($"{storedBytes:F0} bytes would expand to {expandedBytes:G4}, and the limit is {Expansion} times"), "The file is damaged or nearly all zeros. Save only the part that holds data, or save it without compression.");
    }

    /// <summary>Refuses a file that has more than <paramref name="most"/> of what <paramref name="noun"/> names.</summary>
    public static void Check(string place, double count, int most, string noun)
    {
        if (count > most)
            throw new InputException(place, FormattableString.Invariant($"there are {count:G10} {noun}, and the limit is {most}"), "Check that the file is whole and is read as it was meant, or save a smaller part of it.");
    }
}
