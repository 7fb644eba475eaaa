using DMimo.Formats.Results;
using DMimo.Formats.Tables;

namespace DMimo.Plugins.Tracking;

[Plugin("smoother", "Writes smoothed.csv when the run ends: each track again, with the help of its later measurements.")]
internal sealed class SmootherPlugin : Plugin<ISink, NoSettings>
{
    public override ISink Create(NoSettings settings, StageContext context) =>
        new SmootherSink(context.OutputFolder ?? throw context.BadSetting("plugin", "this sink writes a file", "Give the run an output folder."), context.Site.Area);

    private sealed class SmootherSink(string folder, Area area) : ISink
    {
        private const double GateM = 1;

        private readonly SortedDictionary<int, List<(Waypoint Waypoint, Mat3 Lasting)>> _tracks = [];

        public IReadOnlyCollection<string> FileNames => [ResultFiles.Smoothed];

        public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
        {
            static double Gap(Track track, ProxyMeasurement proxy) => (track.Position.MeanM - proxy.Position.MeanM).Length;
            IReadOnlyList<ProxyMeasurement> proxies = Unresolved.Widen(new(result.TimeS, result.Proxies), [.. result.Tracks.Select(track => track.Position.MeanM)], Mat3.Diagonal(area.FreeAxes)).Proxies;
            foreach (Track track in result.Tracks)
            {
                // A track owns the measurement that is nearest to it and to no other.
                ProxyMeasurement? own = track.Fix ?? proxies
                    .Where(proxy => Gap(track, proxy) < GateM && result.Tracks.MinBy(other => Gap(other, proxy)) == track)
                    .MinBy(proxy => Gap(track, proxy));
                if (!_tracks.TryGetValue(track.Label, out List<(Waypoint Waypoint, Mat3 Lasting)>? steps))
                    _tracks[track.Label] = steps = [];
                steps.Add(steps.Count == 0
                    ? (new(result.TimeS, own?.Position ?? track.Position), own?.LastingCovarianceM2 ?? default)
                    : (new(result.TimeS, own?.Position), own?.LastingCovarianceM2 ?? steps[^1].Lasting));
            }

            return ValueTask.CompletedTask;
        }

        public ValueTask CompleteAsync()
        {
            var smoother = new TrajectorySmoother(new(area));
            var rows =
                from track in _tracks
                from step in track.Value.Zip(smoother.Smooth([.. track.Value.Select(step => step.Waypoint)]))
                let position = new PositionEstimate(area.Clamp(step.Second.Position), step.Second.Ppp + step.First.Lasting)
                orderby step.First.Waypoint.TimeS
                select (step.First.Waypoint.TimeS, Track: new Track(track.Key, position, step.Second.Velocity));
            using TableWriter table = TracksCsv.Create(Path.Combine(folder, ResultFiles.Smoothed));
            foreach ((double timeS, Track track) in rows)
                TracksCsv.Write(table, timeS, track);
            return ValueTask.CompletedTask;
        }
    }
}
