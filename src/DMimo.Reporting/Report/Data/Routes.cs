namespace DMimo.Reporting;

/// <summary>Where a track or a true UE was in one step.</summary>
internal sealed record Waypoint(string Key, double TimeS, PositionEstimate Position, double ErrorM = double.NaN)
{
    /// <summary>The largest error of the steps that this one stands for.</summary>
    public double WorstErrorM { get; set; } = ErrorM;

    /// <summary>The track that a true UE was paired with.</summary>
    public string? Track { get; init; }
}

/// <summary>The rows of a table, thinned evenly in time. A track that is too short to be met by the thinning still keeps a point.</summary>
internal sealed class Routes
{
    private const int MostSteps = 1024;
    private const int MostInAStep = 48;

    private readonly Buckets<List<Waypoint>> _steps = new(MostSteps, Merge);
    private List<Waypoint> _current = [];

    public long Stride => _steps.Stride;

    public void Add(Waypoint point)
    {
        if (_current.Count > 0 && point.TimeS != _current[0].TimeS)
            EndStep();
        if (_current.Count < MostInAStep)
            _current.Add(point);
    }

    /// <summary>Each route's points in order of time, with the routes in order of their start.</summary>
    public List<Waypoint[]> Finish()
    {
        if (_current.Count > 0)
            EndStep();
        return [.. _steps.Items.SelectMany(step => step).GroupBy(point => point.Key).Select(route => route.ToArray())];
    }

    private static List<Waypoint> Merge(List<Waypoint> earlier, List<Waypoint> later)
    {
        foreach (Waypoint point in later)
        {
            if (earlier.Find(other => other.Key == point.Key) is { } kept)
                kept.WorstErrorM = double.MaxNumber(kept.WorstErrorM, point.WorstErrorM);
            else if (earlier.Count < MostInAStep)
                earlier.Add(point);
        }

        return earlier;
    }

    private void EndStep()
    {
        _steps.Add(_current);
        _current = [];
    }
}
