namespace DMimo.Reporting.Plots;

/// <summary>Something that a <see cref="Plot"/> draws in the units of its axes. Points that are NaN or infinite are left out.</summary>
internal abstract class Layer
{
    /// <summary>Its entry in the legend. Layers of one name share an entry, and a layer without a name has none.</summary>
    public string? Name { get; init; }

    /// <summary>A colour of the <see cref="Palette"/>. By default each named series takes the next, and all else is black.</summary>
    public string? Colour { get; init; }

    /// <summary>The colour bar that it needs.</summary>
    public virtual Axis? ColourBar => null;

    public virtual bool TakesNextColour => false;

    /// <summary>Shows the scales every value that they should hold.</summary>
    public abstract void Measure(Frame frame);

    public abstract void Draw(Frame frame, string colour);

    /// <summary>Draws its sample for the legend, about a centre in pixels.</summary>
    public virtual void DrawKey(Svg svg, double x, double y, string colour)
    {
    }
}
