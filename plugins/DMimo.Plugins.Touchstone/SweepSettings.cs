using System.ComponentModel;

namespace DMimo.Plugins.Touchstone;

internal abstract class SweepSettings
{
    [Description("The parameters that a file gives, in the order of the ports, such as [S21, S31]. By default, all that the other ports receive from the first.")]
    public IReadOnlyList<string>? Parameters { get; init; }

    [Description("Conjugates sweeps in which a delay multiplies by exp(+j2πfτ).")]
    public bool Conjugate { get; init; }
}
