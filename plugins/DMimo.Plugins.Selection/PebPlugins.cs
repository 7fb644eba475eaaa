using MathNet.Numerics;

namespace DMimo.Plugins.Selection;

[Plugin("peb-greedy", "Activates the APs with the lowest position error bound at the predicted UEs: greedy, then swaps.")]
internal sealed class PebGreedyPlugin : Plugin<IApSelector, SelectorSettings>
{
    // The paper's search tries every AP for every place, which at this many pairs takes milliseconds.
    private const int MostPairs = 512;

    public override IApSelector Create(SelectorSettings settings, StageContext context) => new PebSelector(settings, context, (information, known, count, required) => information.Length * count <= MostPairs
        ? new SubsetSearch(information, context.Site.Area, known).Greedy(count, required)
        : new LazySearch(information, context.Site.Area, known).Greedy(count, required));
}

[Plugin("peb-exhaustive", "The same choice by trying every subset, for few APs.")]
internal sealed class PebExhaustivePlugin : Plugin<IApSelector, SelectorSettings>
{
    private const double MostSubsets = 1e6;

    public override IApSelector Create(SelectorSettings settings, StageContext context)
    {
        int aps = context.Site.Aps.Count;
        double subsets = Math.Exp(SpecialFunctions.BinomialLn(aps, Math.Min(settings.ActiveAps ?? aps, aps)));
        return subsets <= MostSubsets
            ? new PebSelector(settings, context, (information, known, count, required) => new SubsetSearch(information, context.Site.Area, known).Exhaustive(count, required))
            : throw context.BadSetting("active_aps", $"{settings.ActiveAps} of {aps} APs make {subsets:G2} subsets in every step", "Use peb-greedy.");
    }
}
