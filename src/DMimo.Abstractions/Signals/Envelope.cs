namespace DMimo;

/// <summary>Where and when a record's data were sampled.</summary>
/// <param name="Ap">The AP.</param>
/// <param name="Sequence">The number of the step. It rises, and skips steps that were lost.</param>
/// <param name="TimeS">The time of sampling.</param>
public readonly record struct Envelope(AccessPoint Ap, long Sequence, double TimeS);
