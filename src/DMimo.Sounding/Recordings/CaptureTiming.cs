using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>
/// Finds the snapshots in the captures of another program's recording, and their steps. A global index places a capture exactly,
/// so the ports stay in their slots across a gap. Without one, a capture that does not simply go on starts with a snapshot.
/// </summary>
internal sealed class CaptureTiming(SigMfRecording recording, SoundingPlan plan, double sampleRateHz, WarningHandler warn)
{
    private readonly long _period = plan.PeriodSamples(sampleRateHz);
    private readonly SigMfCapture _first = recording.Captures[0];

    public List<RecordedSegment> SegmentsOf(Func<SigMfCapture, SampleFormat> formatOf, DateTimeOffset? start)
    {
        double stepsHz = formatOf(_first).SnapshotRateHz;
        long? StepAt(DateTimeOffset? time) => (time - start)?.TotalSeconds * stepsHz is { } steps ? (long)Math.Round(steps) : null;
        long firstStep = StepAt(_first.Time) ?? 0, next = firstStep;
        var segments = new List<RecordedSegment>();
        List<SigMfCapture> stretches = Stretches(stepsHz);

        // Between bursts, an index may also count the samples that were never stored.
        bool areBursts = plan.Content != SnapshotContent.Stream && stretches.Count > 1 && stretches.All(stretch => stretch.SampleCount == _period)
            && stretches.Zip(stretches.Skip(1)).All(pair => pair.Second.GlobalIndex - pair.First.GlobalIndex > Math.Max(_period, sampleRateHz / stepsHz / 2));
        foreach (SigMfCapture stretch in stretches)
        {
            long? index = stretch.GlobalIndex - (_first.GlobalIndex ?? 0);
            if (index < 0)
                throw stretch.Metadata!.Error("core:global_index", "this lies before the first capture's");
            long lead = index is null || areBursts ? 0 : (_period - index.Value % _period) % _period;
            long? byIndex = firstStep + (areBursts ? (long)Math.Round(index!.Value * stepsHz / sampleRateHz) : (index + lead) / _period);
            long step = Math.Max(next, (plan.Content == SnapshotContent.Stream || lead > 0 ? byIndex ?? StepAt(stretch.Time) : StepAt(stretch.Time) ?? byIndex) ?? next);
            long count = (stretch.SampleCount - lead - plan.SampleCount + _period) / _period;
            if (plan.Content != SnapshotContent.Stream && (stretch.SampleCount - lead) % _period != 0)
            {
                warn(
                    "file-cut-short",
                    $"{recording.Name}: the samples from {stretch.FirstSample} on end in the middle of a snapshot of {_period}. The whole snapshots are used; check slots and fft_size.");
            }

            if (count > 0)
                segments.Add(new(step, count, stretch.FirstSample + lead, _period, formatOf(stretch)));
            next = step + Math.Max(0, count);
        }

        return segments;
    }

    // Writers also split one unbroken stream into captures, such as one for each packet's header.
    private List<SigMfCapture> Stretches(double stepsHz)
    {
        var stretches = new List<SigMfCapture>();
        foreach (SigMfCapture capture in recording.Captures)
        {
            if (stretches is [.., var last] && GoesOn(last, capture, stepsHz))
                stretches[^1] = last with { SampleCount = last.SampleCount + capture.SampleCount };
            else
                stretches.Add(capture);
        }

        return stretches;
    }

    private bool GoesOn(SigMfCapture last, SigMfCapture next, double stepsHz)
    {
        if (next.FrequencyHz is { } hz && hz != (last.FrequencyHz ?? hz))
            return false;
        bool isLate = Math.Abs(((next.Time - last.Time)?.TotalSeconds * stepsHz - (double)last.SampleCount / _period) ?? 0) >= 1 - 1e-3;
        if (next.GlobalIndex is not { } index)
            return next.Time is null || (!isLate && last.SampleCount % plan.SampleCount != 0);
        return index == (last.GlobalIndex ?? 0) + last.SampleCount && (plan.Content == SnapshotContent.Stream || !isLate);
    }
}
