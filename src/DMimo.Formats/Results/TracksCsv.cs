using DMimo.Formats.Tables;

namespace DMimo.Formats.Results;

/// <summary>tracks.csv: a row for each confirmed track and step.</summary>
public static class TracksCsv
{
    private static readonly string[] Columns =
        ["time_s", "track", "x_m", "y_m", "z_m", "vx_m_s", "vy_m_s", "vz_m_s", "cov_xx_m2", "cov_xy_m2", "cov_xz_m2", "cov_yy_m2", "cov_yz_m2", "cov_zz_m2"];

    /// <summary>Makes the file with its header.</summary>
    public static TableWriter Create(string path) => new(path, Columns);

    /// <summary>Writes one row.</summary>
    public static void Write(TableWriter table, double timeS, Track track)
    {
        Mat3 covariance = track.Position.CovarianceM2;
        table.Number(timeS).Number(track.Label).Numbers(track.Position.MeanM, "F5").Numbers(track.VelocityMPerS, "F4")
            .Numbers(covariance.X, "G9").Numbers(new(covariance.Y.Y, covariance.Y.Z, covariance.Z.Z), "G9").EndRow();
    }

    /// <summary>The rows of a file.</summary>
    public static IEnumerable<(double TimeS, Track Track)> Read(string path)
    {
        using var table = new TableReader(path, Columns[..5]);
        int[] at = [.. Columns.Select(table.Column)];
        Vec3 Optional(int x, int y, int z) => new(table.OptionalNumber(at[x]) ?? 0, table.OptionalNumber(at[y]) ?? 0, table.OptionalNumber(at[z]) ?? 0);
        while (table.Read())
        {
            var covariance = new Mat3(Optional(8, 9, 10), Optional(9, 11, 12), Optional(10, 12, 13));
            var position = new Vec3(table.Number(at[2]), table.Number(at[3]), table.Number(at[4]));
            yield return (table.Number(at[0]), new((int)table.Number(at[1]), new(position, covariance), Optional(5, 6, 7)));
        }
    }
}
