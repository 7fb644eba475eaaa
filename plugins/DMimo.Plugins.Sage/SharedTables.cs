using DMimo.Antennas;

namespace DMimo.Plugins.Sage;

/// <summary>The read-only tables that APs with the same array and signal share. Each is made once, and kept while an AP holds it.</summary>
internal sealed class SharedTables
{
    private readonly Dictionary<object, Slot> _slots = [];

    public PatternTable Pattern(AntennaArray array, (double Low, double High) bandHz) => Get((array, bandHz), () => new PatternTable(array, bandHz));

    public BeamGrid SearchBeams(PatternTable pattern, Vec3 front) => Get((pattern, front), () => BeamGrid.ForSearch(pattern, front));

    public AngularSpectrum Spectrum(PatternTable pattern) => Get(pattern, () => new AngularSpectrum(pattern));

    public DelayBasis Delays(SnapshotLayout layout, PatternTable pattern, int firstTap, int taps) =>
        Get((new LayoutKey(layout), pattern, firstTap, taps), () => new DelayBasis(layout, pattern, firstTap, taps));

    private T Get<T>(object key, Func<T> make)
        where T : class
    {
        Slot slot = SlotOf(key);
        lock (slot)
        {
            if (slot.Table?.Target is T known)
                return known;
            T table = make();
            slot.Table = new(table);
            return table;
        }
    }

    private Slot SlotOf(object key)
    {
        lock (_slots)
        {
            if (_slots.TryGetValue(key, out Slot? known))
                return known;

            // A key holds on to its pattern, so it must not outlive its table for long.
            foreach ((object other, Slot slot) in _slots)
            {
                if (slot.Table is { IsAlive: false })
                    _slots.Remove(other);
            }

            return _slots[key] = new();
        }
    }

    private sealed class Slot
    {
        public WeakReference? Table { get; set; }
    }
}
