using DMimo.Antennas;
using DMimo.Formats.Tables;

namespace DMimo.Formats.Patterns;

/// <summary>Antenna patterns as a table with one sample a row.</summary>
public static class PatternCsv
{
    private static readonly string[] Columns = ["port", "frequency_hz", "theta_deg", "phi_deg", "e_theta_re", "e_theta_im", "e_phi_re", "e_phi_im"];

    /// <summary>Reads <c>port,frequency_hz,theta_deg,phi_deg,e_theta_re,e_theta_im,e_phi_re,e_phi_im</c>.</summary>
    /// <exception cref="InputException">The file is missing, malformed or has gaps.</exception>
    public static SampledArray Read(string path)
    {
        using var table = new TableReader(path, Columns);
        int[] at = [.. Columns.Select(table.Column)];
        var samples = new List<PatternSample>();
        while (table.Read())
        {
            double port = table.Number(at[0]);
            if (!double.IsInteger(port) || port is < 0 or > 1e6)
                throw table.Error("the port is not a whole number from 0", "Number the ports in the order in which they are sampled.");
            samples.Add(new(
                (int)port, table.Number(at[1]), table.Number(at[2]), table.Number(at[3]),
                new(table.Number(at[4]), table.Number(at[5])), new(table.Number(at[6]), table.Number(at[7])), table.Line));
        }

        return PatternSamples.ToArray(samples, path);
    }
}
