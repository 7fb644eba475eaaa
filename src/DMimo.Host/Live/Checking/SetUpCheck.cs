using System.Runtime.ExceptionServices;
using DMimo.Sounding;
using Microsoft.Extensions.Logging;
using static System.FormattableString;

namespace DMimo.Host;

/// <summary>Tests a set-up on a few snapshots of each AP, live or from a recording. It writes nothing.</summary>
internal sealed class SetUpCheck(Profile profile, TimeProvider time, ILogger logger)
{
    private const int MostMeasured = 32;
    private const double MostClipped = 1e-4;
    private const double LeastSnrDb = 0;

    private readonly List<ApInput>[] _kept = [.. profile.Site.Aps.Select(_ => new List<ApInput>())];
    private readonly long[] _counts = new long[profile.Site.Aps.Count];
    private readonly List<string> _problems = [];

    public double DurationS { get; init; } = 2;

    public double MaxAgeH { get; init; } = 24;

    public async Task<SetUpReport> RunAsync(string? recording, CancellationToken cancellationToken)
    {
        var context = new StageContext(profile.Site) { Time = time, Cancellation = cancellationToken, OnWarning = new WarningLog(logger).Add };
        await using var stages = new StageSet(profile, context);
        long steps = recording is null ? await ReceiveAsync(CapturableSource.Of(stages.Source.Stage, profile), context) : await ReadAsync(stages.Source.Stage, recording, cancellationToken);
        var screening = stages.Source.Stage as IScreeningSource;
        ApMeter[] meters = [.. profile.Site.Aps.Select(ap => new ApMeter(ap, screening?.JunkTonesHz(ap)))];
        foreach (ApInput input in _kept.SelectMany(inputs => inputs))
            meters[input.Envelope.Ap.Index].Add(input);
        ApHealth[] aps = [.. meters.Select((meter, ap) => meter.Result(_counts[ap], steps - _counts[ap]))];
        _problems.AddRange(screening?.ToneProblems ?? []);
        foreach (AccessPoint ap in profile.Site.Aps)
            _problems.AddRange(ProblemsOf(aps[ap.Index], screening?.WasAbsent(ap) ?? false, meters[ap.Index].HasOnlyNonFinite));
        CalibrationHealth? calibration = await new CalibrationCheck(profile, context, MaxAgeH, _problems.Add).RunAsync([.. meters.Select(meter => meter.CarrierHz)], recording);
        return new(aps, calibration, _problems);
    }

    private static IEnumerable<string> ProblemsOf(ApHealth ap, bool wasAbsent, bool hasOnlyNonFinite)
    {
        if (ap.Snapshots == 0 && wasAbsent)
            yield return $"AP '{ap.Ap}' is marked absent with NaN in every step that was read. If it comes later, raise --duration.";
        else if (hasOnlyNonFinite)
            yield return $"AP '{ap.Ap}' has NaN or infinite values in every snapshot. Leave out the tones or ports that they mark.";
        else if (ap.Snapshots == 0)
            yield return $"AP '{ap.Ap}' delivers nothing. Check its receiver and its channel.";
        else if (!ap.HasSignal)
            yield return $"AP '{ap.Ap}' has no signal. Check its cable, and that the sender is on and sends this profile's waveform.";
        else if (ap.DeadPorts.Count > 0)
            yield return $"AP '{ap.Ap}' has no signal on port {string.Join(", ", ap.DeadPorts)} (counted from 0). Check the connector and the switch.";
        if (ap.Clipped > MostClipped)
            yield return Invariant($"AP '{ap.Ap}' clips {100 * ap.Clipped:0.##} % of its values. Lower the gain or the sender's power.");
        if (ap.SnrDb < LeastSnrDb)
            yield return Invariant($"AP '{ap.Ap}' has an SNR of only {ap.SnrDb} dB. Raise the gain, the sender's power or the averaging.");
    }

    private async Task<long> ReceiveAsync(CapturableSource source, StageContext context)
    {
        using var acquisition = new Acquisition(source.Live, context) { DurationS = DurationS };
        CaptureTally tally = await acquisition.RunAsync(null, step => step.Inputs.ForEach(Keep), context.Cancellation);
        context.Cancellation.ThrowIfCancellationRequested();
        if (tally.Failure is not null)
            ExceptionDispatchInfo.Throw(tally.Failure);
        DecoderSet decoders = source.CreateDecoders();
        for (int ap = 0; ap < _kept.Length; ap++)
            (_kept[ap], _counts[ap]) = (decoders.Admit(_kept[ap].Cast<RawInput>()), tally.Steps - tally.Lost[ap]);
        return tally.Steps;
    }

    private async Task<long> ReadAsync(ISource source, string recording, CancellationToken cancellationToken)
    {
        SourceStep? first = null, last = null;
        await foreach (SourceStep step in source.ReadAsync(new(recording), cancellationToken).TakeWhile(step => step.TimeS - (first ??= step).TimeS < DurationS - 1e-9))
        {
            last = step;
            foreach (ApInput input in step.Inputs)
                Keep(input);
        }

        return last?.Sequence - first?.Sequence + 1 ?? 0;
    }

    // Measuring comes afterwards, so that it cannot hold up a receiver.
    private void Keep(ApInput input)
    {
        List<ApInput> kept = _kept[input.Envelope.Ap.Index];
        _counts[input.Envelope.Ap.Index]++;
        if (kept.Count == 0 || input.Envelope.TimeS - kept[^1].Envelope.TimeS >= DurationS / MostMeasured)
            kept.Add(input);
        else
            input.Dispose();
    }
}
