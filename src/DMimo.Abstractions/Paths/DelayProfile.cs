namespace DMimo;

/// <summary>A snapshot's power over the delays that the extractor looked at.</summary>
/// <param name="FirstDelayS">The delay of the first tap, on the same scale as the paths' delays.</param>
/// <param name="TapS">The distance between taps.</param>
/// <param name="Powers">Each tap's power, averaged over the ports, against the calibration's reference.</param>
/// <param name="ExplainedShare">The share of the snapshot's whole power that the paths explain, from 0 to 1.</param>
public sealed record DelayProfile(double FirstDelayS, double TapS, ReadOnlyMemory<float> Powers, double ExplainedShare);
