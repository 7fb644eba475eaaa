namespace DMimo.Plugins.Sage;

[Plugin("sage", "Delay, direction, Doppler and polarisation of each path, off the grid and weighted against diffuse multipath.")]
internal sealed class SagePlugin : Plugin<IPathExtractor, SageSettings>
{
    private readonly SharedTables _tables = new();

    public override IPathExtractor Create(SageSettings settings, StageContext context)
    {
        var extractor = new SageExtractor(settings, context, _tables);
        if (context.Source.Describe(context.Ap).Layout is { } layout)
            extractor.Prepare(layout);
        return extractor;
    }
}
