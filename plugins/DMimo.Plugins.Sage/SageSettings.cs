using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Sage;

internal sealed class SageSettings
{
    [Description("The most paths of one AP and step. The data decide how many there are below that."), Range(1, 200)]
    public int MaxPaths { get; init; } = 12;

    [Description("How far a path must stand above the noise and the diffuse multipath at its delay."), Range(6, 60.0)]
    public double ThresholdDb { get; init; } = 11;

    [Description("The longest delay to search. By default, that of the area's farthest corner and a few taps more."), Range(1e-10, 1e-3)]
    public double? MaxDelayS { get; init; }

    [Description("The most steps in each refinement of neighbouring paths."), Range(1, 1000)]
    public int Iterations { get; init; } = 4;

    [Description("Whether to estimate the diffuse multipath and weight the fit against it.")]
    public bool DiffuseWeighting { get; init; } = true;

    [Description("How fast a path may grow or shrink, as a standard deviation. It limits the Doppler shift that is assumed where the data cannot measure one."), Range(1e-3, 1000)]
    public double SpeedStdMS { get; init; } = 1;
}
