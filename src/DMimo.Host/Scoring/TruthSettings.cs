using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DMimo.Host;

internal sealed class TruthSettings
{
    [Description("Added to the truth's times to give the recording's."), Range(-1e10, 1e10)]
    public double TimeOffsetS { get; init; }
}
