using System.ComponentModel;
using DMimo.Sounding;

namespace DMimo.Plugins.SigMf;

[Plugin("sigmf", "SigMF from another program: a recording, a collection, an archive or a folder.")]
internal sealed class SigMfPlugin : Plugin<ISource, SigMfSettings>
{
    public override ISource Create(SigMfSettings settings, StageContext context) => new SoundingSource(SoundingPlan.For(settings, context), context) { HasIqPairs = settings.IqPairs };
}

internal sealed class SigMfSettings : ContentSettings
{
    [Description("Whether real channels come in pairs of I and Q. Each pair then counts as one channel.")]
    public bool IqPairs { get; init; }
}
