using System.Numerics;
using System.Text.RegularExpressions;
using DMimo.Formats.Text;

namespace DMimo.Formats.Touchstone;

/// <summary>The scattering parameters of one sweep.</summary>
/// <param name="Path">The file.</param>
/// <param name="PortCount">The ports of the analyser.</param>
/// <param name="FrequenciesHz">The frequencies, rising.</param>
/// <param name="Matrices">For each frequency, S by rows.</param>
public sealed partial record Sweep(string Path, int PortCount, IReadOnlyList<double> FrequenciesHz, IReadOnlyList<Complex[]> Matrices)
{
    /// <summary>What the other ports receive from the first: S21 to Sn1, or S11 of a file that holds one trace.</summary>
    public IReadOnlyList<string> Transmissions => PortCount == 1 ? ["S11"] : [.. Enumerable.Range(2, PortCount - 1).Select(port => port < 10 ? $"S{port}1" : $"S{port}_1")];

    /// <summary>One parameter over frequency, named like S21 or S12_1.</summary>
    public Complex[] Trace(string parameter)
    {
        int[] ports = [.. Name().Match(parameter).Groups["port"].Captures.Select(port => int.Parse(port.Value, System.Globalization.CultureInfo.InvariantCulture) - 1)];
        return ports is [>= 0 and var to, >= 0 and var from] && Math.Max(to, from) < PortCount
            ? [.. Matrices.Select(matrix => matrix[to * PortCount + from])]
            : throw new InputException(Path, $"a file of {PortCount} ports has no parameter {Spelling.Quote(parameter)}", "Name one like S21, or like S12_1 beyond nine ports.");
    }

    /// <summary>Refuses a sweep that does not reach over a band, which the message calls <paramref name="band"/>.</summary>
    public void CheckCovers(double lowHz, double highHz, string band)
    {
        const double Tolerance = 1e-6;
        if (FrequenciesHz[0] <= lowHz * (1 + Tolerance) && FrequenciesHz[^1] >= highHz * (1 - Tolerance))
            return;
        string cure = Units.FrequencyUnitNear(FrequenciesHz[^1], highHz) is { } unit ? $"Its frequencies look like {unit}; correct the unit on its # line."
            : Units.FrequencyUnitNear(highHz, FrequenciesHz[^1]) is not null ? "Its # line names too large a unit, or none, which means GHz; correct it."
            : "Sweep the whole band, or correct carrier_hz.";
        throw new InputException(Path, FormattableString.Invariant($"the sweep runs from {FrequenciesHz[0]:G6} to {FrequenciesHz[^1]:G6} Hz, which does not cover {band}"), cure);
    }

    [GeneratedRegex("^S(?:(?<port>[0-9])(?<port>[0-9])|(?<port>[0-9]{1,4})_(?<port>[0-9]{1,4}))$", RegexOptions.IgnoreCase)]
    private static partial Regex Name();
}
