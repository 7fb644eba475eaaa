using DMimo.Sounding;

namespace DMimo.Plugins.Simulator;

[Plugin("simulator", "A sounder in a simulated room, with reflections, scatterers, a diffuse tail, blocking and noise.")]
internal sealed class SimulatorPlugin : Plugin<ISource, SimulatorSettings>
{
    public override ISource Create(SimulatorSettings settings, StageContext context) =>
        new SimulatorSource(settings, context.Site, new SounderFolders(settings, context), new Scene(settings, context));
}
