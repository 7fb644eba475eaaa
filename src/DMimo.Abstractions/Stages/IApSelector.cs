namespace DMimo;

/// <summary>Chooses the APs that work in a later step.</summary>
public interface IApSelector
{
    /// <summary>
    /// How many steps after a result the choice made from it takes effect, at least 1.
    /// Lanes run that far ahead of the tracker, so the result does not depend on their speed.
    /// </summary>
    int LagSteps { get; }

    /// <summary>The APs to switch on. Called <see cref="LagSteps"/> times before the first step, then once after every step.</summary>
    /// <param name="latest">The step that has just ended, or null before the first.</param>
    /// <param name="predicted">The tracks at the time for which the choice is made.</param>
    IReadOnlyList<AccessPoint> Select(StepResult? latest, IReadOnlyList<Track> predicted);
}
