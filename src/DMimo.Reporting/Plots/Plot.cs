namespace DMimo.Reporting.Plots;

/// <summary>One panel of a <see cref="Figure"/>: two axes, and layers that are drawn in order.</summary>
internal sealed class Plot(string title, Axis x, Axis y)
{
    private readonly List<Layer> _layers = [];

    public string Title => title;

    public Axis X => x;

    public Axis Y => y;

    /// <summary>Small print under the panel, wrapped to its width.</summary>
    public string? Note { get; init; }

    /// <summary>Gives a unit the same length on both axes, as on a floor plan.</summary>
    public bool IsEqualAspect { get; init; }

    public IReadOnlyList<Layer> Layers => _layers;

    public Plot Add(params IEnumerable<Layer> layers)
    {
        _layers.AddRange(layers);
        return this;
    }
}
