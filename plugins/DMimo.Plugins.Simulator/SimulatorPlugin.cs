using DMimo.Formats.Sounder;

namespace DMimo.Plugins.Simulator;

[Plugin("simulator", "A sounder in a simulated room, with reflections, scatterers, a diffuse tail, blocking and noise.")]
internal sealed class SimulatorPlugin : Plugin<ISource, SimulatorSettings>
{
    public override ISource Create(SimulatorSettings settings, StageContext context)
    {
        FolderPlan[] folders = FolderPlan.ForSite(settings.Folders, context);
        SounderFormat[] formats = SounderFormat.ForSite(settings, context);
        return new SimulatorSource(settings, context.Site, folders, formats, new Scene(settings, context));
    }
}
