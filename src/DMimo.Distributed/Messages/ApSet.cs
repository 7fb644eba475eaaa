namespace DMimo.Distributed;

/// <summary>Some APs of the central unit's site, as a bit for each.</summary>
internal sealed class ApSet(byte[] bits)
{
    public ReadOnlySpan<byte> Bits => bits;

    public static ApSet Of(IReadOnlyList<AccessPoint> aps)
    {
        byte[] bits = new byte[aps.Count == 0 ? 0 : aps.Max(ap => ap.Index) / 8 + 1];
        foreach (AccessPoint ap in aps)
            bits[ap.Index / 8] |= (byte)(1 << ap.Index % 8);
        return new(bits);
    }

    public bool Contains(int index) => (uint)index / 8 < bits.Length && (bits[index / 8] >> index % 8 & 1) != 0;

    public bool SameAs(ApSet? other) => other is not null && Bits.SequenceEqual(other.Bits);
}
