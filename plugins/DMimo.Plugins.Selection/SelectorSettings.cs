using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Plugins.Selection;

internal class SelectorSettings
{
    [Description("The most APs that are active in a step. By default there is no limit."), Range(1, 100_000)]
    public int? ActiveAps { get; init; }

    [Description("How many steps after a result its choice takes effect. With 1, no AP starts a step until the one before it is tracked, which is slower."), Range(1, 1000)]
    public int LagSteps { get; init; } = 2;

    [Description("Once in so many steps, one AP looks for new UEs instead of the known ones."), Range(1, 1_000_000)]
    public int SearchPeriodSteps { get; init; } = 10;
}
