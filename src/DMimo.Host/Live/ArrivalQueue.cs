namespace DMimo.Host;

/// <summary>Carries snapshots from the receivers' threads to the one that records. A receiver waits only if the disk is far behind.</summary>
internal sealed class ArrivalQueue(WarningHandler warn)
{
    private const long MostBytes = 256 << 20;

    private readonly Queue<Arrival> _arrivals = new();
    private long _bytes;
    private bool _isClosed;

    public void Add(Arrival arrival)
    {
        lock (_arrivals)
        {
            while (_bytes > MostBytes && !_isClosed)
            {
                warn(
                    "disk-slow",
                    "The disk does not keep up, so the receivers have to wait and may lose snapshots. Record to a faster one.");
                Monitor.Wait(_arrivals);
            }

            if (_isClosed)
            {
                arrival.Input.Dispose();
                return;
            }

            _arrivals.Enqueue(arrival);
            _bytes += arrival.Input.Length;
            Monitor.PulseAll(_arrivals);
        }
    }

    /// <summary>The next snapshot, or null if none comes within a moment.</summary>
    public Arrival? Take()
    {
        lock (_arrivals)
        {
            if (_arrivals.Count == 0 && !_isClosed)
                Monitor.Wait(_arrivals, 20);
            if (!_arrivals.TryDequeue(out Arrival? arrival))
                return null;
            _bytes -= arrival.Input.Length;
            Monitor.PulseAll(_arrivals);
            return arrival;
        }
    }

    /// <summary>From now on, whatever is added is thrown away.</summary>
    public void Close()
    {
        lock (_arrivals)
        {
            _isClosed = true;
            Monitor.PulseAll(_arrivals);
        }
    }
}
