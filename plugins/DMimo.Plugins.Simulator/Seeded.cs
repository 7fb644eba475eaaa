namespace DMimo.Plugins.Simulator;

internal static class Seeded
{
    /// <summary>A generator that depends on every key. Plain neighbouring seeds would give related sequences.</summary>
    public static Random Random(params ReadOnlySpan<long> keys)
    {
        ulong hash = 0;
        foreach (long key in keys)
        {
            hash = (hash + (ulong)key + 1) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }

        return new((int)(hash * 0x9E3779B97F4A7C15 >> 33));
    }
}
