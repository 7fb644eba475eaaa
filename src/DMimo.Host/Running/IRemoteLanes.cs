namespace DMimo.Host;

/// <summary>Lanes that calibrate and extract on other machines, so that their paths are all that reaches the run.</summary>
internal interface IRemoteLanes
{
    /// <summary>Hears each choice of the selector as it is made, with the result that it was made from, if any.</summary>
    void Choose(StepResult? latest, IReadOnlyList<AccessPoint> active);

    /// <summary>The APs that count as active in a step, which are others than were chosen if the choice reached the lanes too late.</summary>
    IReadOnlyList<AccessPoint> ActiveIn(SourceStep step, IReadOnlyList<AccessPoint> chosen);

    /// <summary>Adds the work that was done elsewhere.</summary>
    RunSummary Amend(RunSummary summary);
}
