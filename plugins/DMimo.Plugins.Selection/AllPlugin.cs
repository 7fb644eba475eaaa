namespace DMimo.Plugins.Selection;

[Plugin("all", "Keeps every AP active.")]
internal sealed class AllPlugin : Plugin<IApSelector, NoSettings>
{
    public override IApSelector Create(NoSettings settings, StageContext context) => new AllSelector(context.Site);

    private sealed class AllSelector(Site site) : IApSelector
    {
        // Nothing depends on the tracker, so this only says how far the lanes may run ahead.
        public int LagSteps => 4;

        public IReadOnlyList<AccessPoint> Select(StepResult? latest, IReadOnlyList<Track> predicted) => site.Aps;
    }
}
