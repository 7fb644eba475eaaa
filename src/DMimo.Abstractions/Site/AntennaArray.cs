namespace DMimo;

/// <summary>
/// The polarimetric, wideband response of an AP's ports. It must be safe to use from several threads.
/// A <see cref="Plugin{TStage, TSettings}"/> of this type offers a subclass to profiles.
/// </summary>
public abstract class AntennaArray
{
    /// <summary>The number of ports.</summary>
    public abstract int PortCount { get; }

    /// <summary>How messages name the array: its key in the profile, and its file.</summary>
    public string Origin { get; internal set; } = "the array";

    /// <summary>Where the profile defines it.</summary>
    internal string Place { get; set; } = "arrays";

    /// <summary>The most memory that a table of its responses may take.</summary>
    internal double MostTableGib { get; set; } = 1;

    /// <summary>The delay that all ports add in every direction, on average.</summary>
    public virtual double MeanDelayS => 0;

    /// <summary>The only axis along which the ports differ, if there is just one: such an array sees a cone.</summary>
    public virtual Vec3? ConeAxis => null;

    /// <summary>The normal of a plane whose two sides the array cannot tell apart.</summary>
    public virtual Vec3? MirrorNormal => null;

    /// <summary>The pattern at one frequency. Keep the result: making it may take a millisecond.</summary>
    public abstract ArrayPattern At(double frequencyHz);
}
