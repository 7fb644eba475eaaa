using System.Runtime.CompilerServices;

namespace DMimo.Tests.Plugins.Conformance;

/// <summary>Each plugin here is sound, but for the one fault that this names.</summary>
internal sealed class Fault
{
    public string Name { get; init; } = "none";

    public bool Is(string name) => Name == name;
}

[Plugin("faulty", "")]
internal sealed class FaultySource : Plugin<ISource, Fault>
{
    public override ISource Create(Fault settings, StageContext context) => new Source(settings, context.Site.Aps[0]);

    private sealed class Source(Fault fault, AccessPoint ap) : ISource
    {
        private readonly int[] _shared = [0];

        public async IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, [EnumeratorCancellation] CancellationToken cancellationToken)
        {
            FileStream file = File.OpenRead(recording.Path);
            using FileStream closed = fault.Is("leaks") ? null : file;
            if (file.Length == 0)
                throw fault.Is("crashes-on-empty") ? new EndOfStreamException() : new InputException(recording.Path, "it is empty", "Name another.");
            for (int step = 0; step < file.Length; step++)
            {
                await Task.Delay(fault.Is("waits-deaf") ? -1 : 0, CancellationToken.None);
                if (!fault.Is("goes-on"))
                    cancellationToken.ThrowIfCancellationRequested();
                int[] buffer = fault.Is("reuses") ? _shared : new int[1];
                buffer[0] = file.ReadByte();
                yield return new(step, fault.Is("backwards") ? -step : step, [new Encoded(new(ap, step, step), buffer)]);
            }
        }
    }

    private sealed class Encoded(Envelope envelope, int[] buffer) : EncodedSnapshot(envelope)
    {
        public override Snapshot Decode() => new(Envelope, new(1, [1e9])) { [0, 0] = buffer[0] };
    }
}

[Plugin("faulty-radio", "")]
internal sealed class FaultyRadio : Plugin<ISource, Fault>
{
    public override ISource Create(Fault settings, StageContext context) => new Radio(settings, context.Site.Aps);

    private sealed class Radio(Fault fault, IReadOnlyList<AccessPoint> aps) : ILiveSource, IReceiver, ISnapshotDecoder
    {
        private static readonly SampleFormat Format = new() { DataType = "ci8", SampleCount = 1, SampleRateHz = 1e6, CarrierHz = 1e9, SnapshotRateHz = 10 };

        public string Name => "radio";

        public IReadOnlyList<AccessPoint> Aps => aps;

        public IReadOnlyList<IReceiver> CreateReceivers() => fault.Is("twice") ? [this, this] : [this];

        public ISnapshotDecoder CreateDecoder(AccessPoint ap, SampleFormat format) => this;

        public Snapshot Decode(Envelope envelope, ReadOnlySpan<byte> bytes) => new(envelope, new(1, [1e9])) { [0, 0] = bytes[0] };

        public IEnumerable<RawSnapshot> Receive(CancellationToken cancellationToken) => Enumerable.Range(0, int.MaxValue)
            .TakeWhile(_ => fault.Is("goes-on") || !cancellationToken.IsCancellationRequested).SelectMany(number => aps.Select(ap => new RawSnapshot(ap, number, Format, new byte[] { 1, 0 })));
    }
}

[Plugin("faulty", "")]
internal sealed class FaultyCalibrator : Plugin<ICalibrator, Fault>
{
    public override ICalibrator Create(Fault settings, StageContext context) => new Calibrator(settings);

    private sealed class Calibrator(Fault fault) : ICalibrator
    {
        private readonly List<Snapshot> _kept = [];
        private double _level = 1;

        public bool Calibrate(Snapshot snapshot)
        {
            if (fault.Is("keeps"))
                _kept.Add(snapshot);
            double sum = Enumerable.Range(0, snapshot.Layout.ToneCount).Sum(tone => snapshot[0, tone].Magnitude);
            _level = sum > 0 || fault.Is("remembers-nan") ? (_level + sum) / 2 : _level;
            snapshot[0, 0] /= _level;
            return true;
        }
    }
}

[Plugin("faulty", "")]
internal sealed class FaultyExtractor : Plugin<IPathExtractor, Fault>
{
    private int _callsOfAllLanes;

    public override IPathExtractor Create(Fault settings, StageContext context) => new Extractor(settings, this);

    private sealed class Extractor(Fault fault, FaultyExtractor plugin) : IPathExtractor
    {
        private static readonly List<Func<Envelope>> Later = [];

        public PathSet Extract(Snapshot snapshot)
        {
            if (fault.Is("keeps-in-closure"))
                Later.Add(() => snapshot.Envelope);
            double powerDb = 20 * Math.Log10(Enumerable.Range(0, snapshot.Layout.ToneCount).Sum(tone => snapshot[0, tone].Magnitude));
            var path = new PathEstimate { PowerDb = powerDb, DelayS = fault.Is("shares-between-lanes") ? plugin._callsOfAllLanes++ : 0 };
            bool isReported = double.IsFinite(powerDb) || fault.Is(double.IsNaN(powerDb) ? "passes-nan" : "log-of-zero");
            return new(fault.Is("no-envelope") ? default : snapshot.Envelope, isReported ? [path] : []);
        }
    }
}

[Plugin("faulty", "")]
internal sealed class FaultyModel : Plugin<IMeasurementModel, Fault>
{
    public override IMeasurementModel Create(Fault settings, StageContext context) => new Model(settings);

    private sealed class Model(Fault fault) : IMeasurementModel
    {
        private readonly List<Measurement> _shared = [];

        public IReadOnlyList<Measurement> Transform(PathSet paths)
        {
            List<Measurement> list = fault.Is("reuses") ? _shared : [];
            list.Clear();
            IEnumerable<PathEstimate> first = fault.Is("needs-a-path") ? [paths.Paths[0]] : paths.Paths.Take(1);
            list.AddRange(first.Where(path => double.IsFinite(path.DelayS.Value)).Select(path => new Measurement(path) { Range = new(path.DelayS.Value, 1) }));
            return list;
        }
    }
}

[Plugin("faulty", "")]
internal sealed class FaultyFusion : Plugin<IFusion, Fault>
{
    public override IFusion Create(Fault settings, StageContext context) => new Fusion(settings);

    private sealed class Fusion(Fault fault) : IFusion
    {
        public IReadOnlyList<ProxyMeasurement> Fuse(double timeS, IReadOnlyList<ApReport> reports, IReadOnlyList<Track> predicted) => fault.Is("nothing") ? null :
        [
            .. reports.SelectMany(report => report.Measurements).Select(measurement => measurement.Position).OfType<PositionEstimate>()
                .Where(position => fault.Is("passes-nan") || position.MeanM.IsFinite).Select(position => new ProxyMeasurement(position)),
        ];
    }
}

[Plugin("faulty", "")]
internal sealed class FaultyTracker : Plugin<ITracker, Fault>
{
    public override ITracker Create(Fault settings, StageContext context) => new Tracker(settings);

    private sealed class Tracker(Fault fault) : ITracker, IDisposable
    {
        private Vec3 _meanM;
        private bool _isDisposed;

        public IReadOnlyList<Track> Predict(double timeS) => [new(1, new(fault.Is("predict-moves") ? _meanM += Vec3.Axis(0) : _meanM, Mat3.Identity), default)];

        public IReadOnlyList<Track> Update(Scan scan)
        {
            foreach (ProxyMeasurement proxy in scan.Proxies.Where(proxy => fault.Is("remembers-nan") || proxy.Position.MeanM.IsFinite))
                _meanM = (fault.Is("unseeded") ? Random.Shared.NextDouble() : 0.5) * (_meanM + proxy.Position.MeanM);
            return Predict(scan.TimeS);
        }

        public void Dispose()
        {
            ObjectDisposedException.ThrowIf(_isDisposed && fault.Is("disposes-once"), this);
            _isDisposed = true;
        }
    }
}

[Plugin("faulty", "")]
internal sealed class FaultySelector : Plugin<IApSelector, Fault>
{
    public override IApSelector Create(Fault settings, StageContext context) => new Selector(settings, context.Site);

    private sealed class Selector(Fault fault, Site site) : IApSelector
    {
        public int LagSteps => 1;

        public IReadOnlyList<AccessPoint> Select(StepResult latest, IReadOnlyList<Track> predicted) =>
            fault.Is("twice") ? [site.Aps[0], site.Aps[0]] : fault.Is("needs-a-track") && latest is { Sequence: > 5 } ? [site.Aps[predicted[0].Label % 4]] : site.Aps;
    }
}

[Plugin("faulty", "")]
internal sealed class FaultySink : Plugin<ISink, Fault>
{
    public override ISink Create(Fault settings, StageContext context) => new Sink(settings, new(Path.Combine(context.OutputFolder, "log.txt")));

    private sealed class Sink(Fault fault, StreamWriter writer) : ISink, IDisposable
    {
        public async ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
        {
            await Task.Delay(fault.Is("waits-deaf") && cancellationToken.IsCancellationRequested ? -1 : 0, CancellationToken.None);
            if (fault.Is("crashes-on-cancel") && cancellationToken.IsCancellationRequested)
                throw new IOException("Aborted.");
            await writer.WriteLineAsync(fault.Is("unseeded") ? $"{Guid.NewGuid()}" : $"{result.Sequence}");
        }

        public ValueTask CompleteAsync() => writer.DisposeAsync();

        public void Dispose()
        {
            if (!fault.Is("closes-only-on-complete"))
                writer.Dispose();
        }
    }
}
