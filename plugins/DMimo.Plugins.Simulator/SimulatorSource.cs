using DMimo.Antennas;
using DMimo.Sounding;

namespace DMimo.Plugins.Simulator;

/// <summary>Every snapshot has its own seed, so lanes can make them in any order, and skip those of inactive APs.</summary>
internal sealed class SimulatorSource(SimulatorSettings settings, Site site, SounderFolders folders, Scene scene) : ISimulatedSource
{
    private const int CalibrationSteps = 10;

    private readonly Lazy<PatternTable[]> _patterns = new(() =>
    {
        Dictionary<AntennaArray, PatternTable> tables = site.Aps.DistinctBy(ap => ap.Array).ToDictionary(ap => ap.Array!, ap => new PatternTable(ap.Array!, folders.LayoutOf(ap).BandHz));
        return [.. site.Aps.Select(ap => tables[ap.Array!])];
    });

    public string ReplayPlugin => "openucs";

    public double ReferenceDelayS => Receiver.CableDelayS;

    public IEnumerable<(double TimeS, string Ue, Vec3 PositionM)> Truth => Enumerable.Range(0, settings.Steps).SelectMany(step => scene.TruthAt(step / settings.SnapshotRateHz));

    public SignalDescription Describe(AccessPoint ap) => new() { Layout = folders.LayoutOf(ap) };

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken)
    {
        Receiver[] receivers = [.. site.Aps.Select(ap => ReceiverOf(ap, settings.ReceiverResponses))];
        int steps = recording.IsCalibration ? CalibrationSteps : settings.Steps;
        return Enumerable.Range(0, steps).Select(step =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            ApInput[] inputs = [.. site.Aps.Select(ap => new PendingSnapshot(EnvelopeOf(ap, step), receivers[ap.Index], recording.IsCalibration))];
            return new SourceStep(step, step / settings.SnapshotRateHz, inputs) { Progress = (step + 1.0) / steps };
        }).ToAsyncEnumerable();
    }

    public void Write(string measurementFolder, string calibrationFolder, Action<double> progress, CancellationToken cancellationToken)
    {
        long done = 0, total = (long)site.Aps.Count * (settings.Steps + CalibrationSteps);
        Parallel.ForEach(site.Aps, new() { CancellationToken = cancellationToken, MaxDegreeOfParallelism = Environment.ProcessorCount }, ap =>
        {
            Receiver receiver = ReceiverOf(ap, hasResponse: true);
            Snapshot Counted(Snapshot snapshot)
            {
                progress((double)Interlocked.Increment(ref done) / total);
                cancellationToken.ThrowIfCancellationRequested();
                return snapshot;
            }

            folders.Write(calibrationFolder, ap, CalibrationSteps, step => Counted(receiver.ThroughCable(EnvelopeOf(ap, step))));
            folders.Write(measurementFolder, ap, settings.Steps, step => Counted(receiver.OverTheAir(EnvelopeOf(ap, step))));
        });
    }

    private Receiver ReceiverOf(AccessPoint ap, bool hasResponse) => new(settings, scene, site.Synchronisation, ap, folders.LayoutOf(ap), _patterns.Value[ap.Index], hasResponse);

    private Envelope EnvelopeOf(AccessPoint ap, long step) => new(ap, step, step / settings.SnapshotRateHz);

    private sealed class PendingSnapshot(Envelope envelope, Receiver receiver, bool isCalibration) : EncodedSnapshot(envelope)
    {
        public override Snapshot Decode() => isCalibration ? receiver.ThroughCable(Envelope) : receiver.OverTheAir(Envelope);
    }
}
