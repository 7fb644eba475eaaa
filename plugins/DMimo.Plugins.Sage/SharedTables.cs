using System.Collections.Concurrent;
using DMimo.Antennas;

namespace DMimo.Plugins.Sage;

/// <summary>The read-only tables that APs with the same array and signal share, each made once.</summary>
internal sealed class SharedTables
{
    private readonly ConcurrentDictionary<object, Lazy<object>> _tables = new();

    public PatternTable Pattern(AntennaArray array, (double Low, double High) bandHz) => Get((array, bandHz), () => new PatternTable(array, bandHz));

    public BeamGrid SearchBeams(PatternTable pattern, Vec3 front) => Get((pattern, front), () => BeamGrid.ForSearch(pattern, front));

    public AngularSpectrum Spectrum(PatternTable pattern) => Get(pattern, () => new AngularSpectrum(pattern));

    public DelayBasis Delays(SnapshotLayout layout, PatternTable pattern, int firstTap, int taps) =>
        Get((layout, pattern, firstTap, taps), () => new DelayBasis(layout, pattern, firstTap, taps));

    private T Get<T>(object key, Func<T> make)
        where T : class => (T)_tables.GetOrAdd(key, _ => new(make)).Value;
}
