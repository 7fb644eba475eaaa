namespace DMimo.Reporting;

/// <summary>Covers a stream of any length evenly in bounded memory: when it is full, neighbours merge and each bucket takes twice as many.</summary>
/// <param name="capacity">The most buckets; an even number.</param>
/// <param name="merge">Makes one item of an earlier and a later one.</param>
internal sealed class Buckets<T>(int capacity, Func<T, T, T> merge)
    where T : class
{
    private readonly List<T> _items = [];
    private long _count;

    public IReadOnlyList<T> Items => _items;

    /// <summary>How many items a full bucket stands for.</summary>
    public long Stride { get; private set; } = 1;

    public void Add(T item)
    {
        if (_count == capacity * Stride)
        {
            for (int i = 0; i < capacity / 2; i++)
                _items[i] = merge(_items[2 * i], _items[2 * i + 1]);
            _items.RemoveRange(capacity / 2, capacity / 2);
            Stride *= 2;
        }

        if (_count++ % Stride == 0)
            _items.Add(item);
        else
            _items[^1] = merge(_items[^1], item);
    }
}
