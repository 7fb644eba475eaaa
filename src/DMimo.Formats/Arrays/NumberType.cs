namespace DMimo.Formats.Arrays;

internal enum NumberKind
{
    Int,
    UInt,
    Float,
}

/// <summary>How one real number is stored.</summary>
internal readonly record struct NumberType(NumberKind Kind, int Bytes, bool IsBigEndian = false)
{
    public bool IsSupported => Bytes is 2 or 4 or 8 || (Bytes == 1 && Kind != NumberKind.Float);

    public override string ToString() => $"{Kind.ToString().ToLowerInvariant()}{8 * Bytes}";
}
