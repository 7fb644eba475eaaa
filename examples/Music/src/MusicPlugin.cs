using DMimo;

namespace Music;

[Plugin("music", "Delays from the peaks of the delay profile, and the directions at each by MUSIC.")]
public sealed class MusicPlugin : Plugin<IPathExtractor, MusicSettings>
{
    // APs with the same array share its table. Calls of Create come one at a time, so this needs no lock.
    private readonly Dictionary<AntennaArray, Manifold> _manifolds = [];

    public override IPathExtractor Create(MusicSettings settings, StageContext context)
    {
        if (context.Ap.Array is not { PortCount: > 2 } array)
            throw context.BadSetting($".aps.{context.Ap.Index}", $"MUSIC needs three ports or more at AP '{context.Ap.Id}'", "Give it such an array.");
        double carrierHz = context.Site.CarrierHz ?? throw context.BadSetting(".carrier_hz", "MUSIC needs the carrier", "Add it.");
        if (!_manifolds.TryGetValue(array, out Manifold? manifold))
            _manifolds[array] = manifold = new(array, carrierHz);
        return new MusicExtractor(settings, manifold, context);
    }
}
