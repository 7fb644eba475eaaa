using System.Numerics;

namespace DMimo;

/// <summary>One propagation path. A value that is null was not measured. Angles are local to the AP.</summary>
public sealed record PathEstimate
{
    /// <summary>The delay as measured, before the AP's delay offset is taken off.</summary>
    public double? DelayS { get; init; }

    /// <summary>The polar angle from +z.</summary>
    public double? ThetaRad { get; init; }

    /// <summary>The azimuth from +x towards +y.</summary>
    public double? PhiRad { get; init; }

    /// <summary>The covariance of (delay, θ, φ) in seconds and radians. Entries for values that were not measured are ignored.</summary>
    public Mat3 Covariance { get; init; }

    /// <summary>The power that an isotropic antenna would receive, against the calibration's reference.</summary>
    public double? PowerDb { get; init; }

    /// <summary>The path's energy over all ports and tones, against the noise and diffuse multipath at its delay.</summary>
    public double? SnrDb { get; init; }

    /// <summary>The Doppler shift, positive when the path shortens.</summary>
    public double? DopplerHz { get; init; }

    /// <summary>The standard deviation of <see cref="DopplerHz"/>.</summary>
    public double? DopplerStdHz { get; init; }

    /// <summary>The complex weights of the field's θ and φ components, with their phase at the middle of the band.</summary>
    public (Complex V, Complex H)? Weights { get; init; }

    /// <summary>Plugins' own data.</summary>
    public Attachments Attachments { get; init; } = Attachments.None;
}
