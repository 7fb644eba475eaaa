namespace DMimo.Plugins.Tracking;

/// <summary>One term of the Gaussian mixture.</summary>
internal sealed class Component(double weight, in State state, int mode, Identity? owner)
{
    public readonly State State = state;

    public double Weight { get; set; } = weight;

    public int Mode { get; } = mode;

    /// <summary>Whom it descends from; null for a birth that has not been given an identity yet.</summary>
    public Identity? Owner { get; set; } = owner;

    /// <summary>The index of the measurement that updated it in this step, or −1.</summary>
    public int Measurement { get; init; } = -1;
}
