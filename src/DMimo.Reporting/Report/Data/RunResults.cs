using System.Globalization;
using DMimo.Formats.Results;
using DMimo.Formats.Tables;
using DMimo.Reporting.Plots;

namespace DMimo.Reporting;

/// <summary>All that the report shows, read from a result folder in one pass and in bounded memory.</summary>
internal sealed class RunResults
{
    public RunResults(string folder)
        : this(folder, facts => Path.Combine(folder, ResultFiles.Digest) is var path && File.Exists(path) ? DigestReader.Read(path, facts.Aps.Count) : null)
    {
    }

    /// <summary>Asks for the digest only after the tables are read, so that a run can be making it in the meantime.</summary>
    public RunResults(string folder, Func<RunFacts, Digest?> digest)
    {
        Facts = RunFacts.Read(folder);
        Routes tracks = new(), truth = new();
        foreach ((double timeS, Track track) in TracksCsv.Read(Path.Combine(folder, ResultFiles.Tracks)))
            tracks.Add(new(track.Label.ToString(CultureInfo.InvariantCulture), timeS, track.Position));
        if (Facts["errors", "scored_steps"] > 0)
            ReadErrors(Path.Combine(folder, ResultFiles.Errors), truth);
        (Tracks, Truth) = (tracks.Finish(), truth.Finish());
        (TrackStride, TruthStride) = (tracks.Stride, truth.Stride);
        Digest = digest(Facts);

        // A paths file may count from 1970, which would leave no digits for the run itself.
        double firstS = Digest?.Activity[0].FromS ?? (Tracks.Count > 0 ? Tracks[0][0].TimeS : 0);
        OriginS = Math.Abs(firstS) > 1e5 ? Math.Floor(firstS) : 0;
        TimeAxis = new(OriginS == 0 ? "Time (s)" : $"Time after {Scale.Format(OriginS)} s (s)") { Min = firstS - OriginS, Max = Digest?.Activity[^1].ToS - OriginS };
    }

    public RunFacts Facts { get; }

    /// <summary>Null if the folder has no report.json.</summary>
    public Digest? Digest { get; }

    public List<Waypoint[]> Tracks { get; }

    public List<Waypoint[]> Truth { get; }

    public long TrackStride { get; }

    public long TruthStride { get; }

    public Distribution Errors { get; } = new();

    /// <summary>What every figure subtracts from a time.</summary>
    public double OriginS { get; }

    public Axis TimeAxis { get; }

    private void ReadErrors(string path, Routes truth)
    {
        using var table = new TableReader(path, "time_s", "ue", "x_m", "y_m", "error_m");
        (int time, int ue, int x, int y, int error) = (table.Column("time_s"), table.Column("ue"), table.Column("x_m"), table.Column("y_m"), table.Column("error_m"));
        int track = table.Column("track");
        while (table.Read())
        {
            double errorM = table.OptionalNumber(error) ?? double.NaN;
            Errors.Add(errorM);
            truth.Add(new(table.Text(ue).ToString(), table.Number(time), new(new(table.Number(x), table.Number(y), 0), default), errorM) { Track = table.Text(track).ToString() });
        }
    }
}
