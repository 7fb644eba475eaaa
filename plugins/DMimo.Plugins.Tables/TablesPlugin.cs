using DMimo.Formats.Results;
using DMimo.Formats.Tables;

namespace DMimo.Plugins.Tables;

[Plugin("tables", "Writes tracks.csv, paths.csv and active_aps.csv. Always on when a run has an output folder.")]
internal sealed class TablesPlugin : Plugin<ISink, NoSettings>
{
    public override ISink Create(NoSettings settings, StageContext context) =>
        new TablesSink(context.OutputFolder ?? throw context.BadSetting("plugin", "this sink writes files", "Give the run an output folder."));

    private sealed class TablesSink(string folder) : ISink, IDisposable
    {
        private readonly TableWriter _tracks = TracksCsv.Create(Path.Combine(folder, ResultFiles.Tracks));
        private readonly TableWriter _paths = PathsCsv.Create(Path.Combine(folder, ResultFiles.Paths));
        private readonly TableWriter _activeAps = new(Path.Combine(folder, ResultFiles.ActiveAps), "time_s", "ap");

        public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
        {
            foreach (Track track in result.Tracks)
                TracksCsv.Write(_tracks, result.TimeS, track);
            foreach (ApReport report in result.Reports)
            {
                _activeAps.Number(result.TimeS).Text(report.Ap.Id).EndRow();
                foreach (PathEstimate path in report.Paths.Paths)
                    PathsCsv.Write(_paths, report.Paths.Envelope, path, hadLikelihood: report.Paths.Likelihood is not null);
            }

            return ValueTask.CompletedTask;
        }

        public ValueTask CompleteAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }

        public void Dispose()
        {
            using (_tracks)
            using (_paths)
                _activeAps.Dispose();
        }
    }
}
