using DMimo.Dsp;

namespace DMimo.Host;

/// <summary>One AP's chain: decode, calibrate, extract, transform. The lane of a remote AP only transforms.</summary>
internal sealed class Lane(AccessPoint ap, StageSet stages, WarningLog warnings, bool isRemote = false)
{
    private const string OnlyZeros = "only zeros";

    private readonly Metered<ISource> _source = stages.Source;
    private readonly CalibrationChain? _calibration = isRemote ? null : stages.CreateCalibration(ap);
    private readonly Metered<IPathExtractor>? _extractor = isRemote ? null : stages.Create<IPathExtractor>(Stage.Extraction, ap);
    private readonly Metered<IMeasurementModel> _model = stages.Create<IMeasurementModel>(Stage.Measurement, ap);
    private readonly ComplexMatrix? _portCorrections = ap.PortGains is { } gains ? ComplexMatrix.OfRow([.. gains.Select(gain => 1 / gain)]) : null;
    private bool _hasWarned;

    public long Extracted { get; private set; }

    /// <summary>The AP's report, or null if it has nothing usable in this step. Disposes of the input.</summary>
    public ApReport? Process(ApInput input)
    {
        using (input)
            return PathsOf(input) is { } paths ? _model.Call(input.Envelope.Sequence, paths, ReportOf) : null;
    }

    /// <summary>The chain up to the paths. The caller disposes of the input.</summary>
    public PathSet? PathsOf(ApInput input)
    {
        using Snapshot? decoded = input is EncodedSnapshot encoded ? _source.Call(input.Envelope.Sequence, encoded, static (_, encoded) => encoded.Decode()) : null;
        decoded?.Attachments = decoded.Attachments.Over(input.Attachments);
        return (decoded ?? input) is Snapshot snapshot ? Extract(snapshot) : (PathSet)input;
    }

    private static ApReport ReportOf(IMeasurementModel model, PathSet paths)
    {
        IReadOnlyList<Measurement> measurements = model.Transform(paths);
        bool keptAll = measurements.Count == paths.Paths.Count;
        return new(paths, measurements) { Strays = keptAll ? [] : model.TransformStrays(paths) };
    }

    private PathSet? Extract(Snapshot snapshot)
    {
        long sequence = snapshot.Envelope.Sequence;
        if (ProblemOf(snapshot) is { } problem)
        {
            // No cable makes a NaN.
            string cure = problem == OnlyZeros ? "Check its receiver and cable."
                : "If they mark a link that is absent, nothing is wrong. If they mark tones or ports, leave those out.";
            if (!_hasWarned)
            {
                warnings.Add(
                    "snapshot-unusable",
                    FormattableString.Invariant($"AP '{ap.Id}' (channel {ap.Channel}) delivers {problem} at {snapshot.Envelope.TimeS:0.###} s, and is left out of every step in which it does. {cure}"),
                    ap);
            }

            _hasWarned = true;
            return null;
        }

        if (!_calibration!.Calibrate(snapshot))
            return null;
        if (_portCorrections?.Columns == snapshot.Layout.PortCount)
            Kernels.MultiplyElements(ComplexView.Of(snapshot), _portCorrections, ComplexView.Of(snapshot));
        Extracted++;
        PathSet paths = _extractor!.Call(sequence, snapshot, static (extractor, snapshot) => extractor.Extract(snapshot));
        paths.Attachments = paths.Attachments.Over(snapshot.Attachments);
        return paths;
    }

    // The energy of very small or large values leaves single precision's range, so a bad one is only a reason to look closer.
    private static string? ProblemOf(Snapshot snapshot)
    {
        if (Kernels.Energy(snapshot.Parts) is > 0 and < float.PositiveInfinity)
            return null;
        foreach (float value in snapshot.Parts)
        {
            if (!float.IsFinite(value))
                return "NaN or infinite values";
        }

        return snapshot.Parts.ContainsAnyExcept(0f) ? null : OnlyZeros;
    }
}
