namespace DMimo.Formats;

/// <summary>What a file may ask for. Each limit is far above real use, and is checked before anything of that size is allocated.</summary>
internal static class FileLimits
{
    public const int Dimensions = 32;
    public const int Nesting = 32;
    public const int Variables = 100_000;
    public const int LineCharacters = 1 << 20;
    public const int Ports = 4096;
    public const int Tones = 1 << 20;
    public const int SnapshotValues = 1 << 24;

    /// <summary>The values of a vector of times or frequencies, or the samples of a pattern.</summary>
    public const int ValuesInMemory = 1 << 26;

    /// <summary>The bytes that must be held at once: one step of a recording, one HDF5 chunk, or one array of a pattern.</summary>
    public const int BytesInMemory = 1 << 30;

    private const int Expansion = 500;
    private const int FreelyExpandedBytes = 1 << 26;

    /// <summary>Refuses compressed data that would grow as only a damaged file or one of zeros does.</summary>
    public static void CheckExpansion(string place, double storedBytes, double expandedBytes)
    {
        if (expandedBytes > FreelyExpandedBytes && expandedBytes > Expansion * storedBytes)
            throw new InputException(place, FormattableString.Invariant($"{storedBytes:F0} bytes would expand to {expandedBytes:G4}, and the limit is {Expansion} times"), "The file is damaged or nearly all zeros. Save only the part that holds data, or save it without compression.");
    }

    public static void Check(string place, double count, int most, string noun)
    {
        if (count > most)
            throw new InputException(place, FormattableString.Invariant($"there are {count:G10} {noun}, and the limit is {most}"), "Check that the file is whole and is read as it was meant, or save a smaller part of it.");
    }
}
