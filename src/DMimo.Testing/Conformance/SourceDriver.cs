using DMimo.Host;

namespace DMimo.Testing;

/// <summary>The driver of a source: it reads the recording, or without one receives from a live source's devices.</summary>
internal static class SourceDriver
{
    public static async IAsyncEnumerable<object?> Drive(Trial trial)
    {
        ISource source = trial.Create<ISource>();
        IReadOnlyList<AccessPoint> aps = trial.Context.Site.Aps;
        Drivers.Whole([.. aps.Select(source.Describe)]);
        yield return null;
        IAsyncEnumerable<object?> steps = source switch
        {
            ILiveSource live when trial.Subject.Recording.Length == 0 => Receive(live, aps, trial).ToAsyncEnumerable(),
            ILiveSource live => Read(new CapturableSource(live, trial.Context), aps, trial),
            _ => Read(source, aps, trial),
        };
        await foreach (object? step in steps.Take(Scene.Steps))
            yield return step;
    }

    private static async IAsyncEnumerable<object?> Read(ISource source, IReadOnlyList<AccessPoint> aps, Trial trial)
    {
        await using IAsyncEnumerator<SourceStep> steps = source.ReadAsync(new(trial.Subject.Recording), trial.Cancellation).GetAsyncEnumerator(trial.Cancellation);
        trial.Live.Add(steps);
        SourceStep? previous = null;
        while (await steps.MoveNextAsync())
        {
            SourceStep step = steps.Current;
            Violation.Unless(!(step.Sequence <= previous?.Sequence || step.TimeS < previous?.TimeS), "its steps are not in rising order of sequence and time");
            Violation.Unless(Drivers.Whole(step.Inputs).Select(input => input.Envelope.Ap).Intersect(aps).Count() == step.Inputs.Count, "a step has two inputs of one AP, or one of an AP that is not of the site");
            Violation.Unless(step.Inputs.All(input => input.Envelope.Sequence == step.Sequence), "an input's envelope has another sequence than its step");
            yield return previous = step;
        }
    }

    // Closing the device is how a blocked read is cancelled, so the host lets a receiver throw anything then.
    private static bool MoveNext(IEnumerator<RawSnapshot> stream, CancellationToken cancellation)
    {
        try
        {
            return stream.MoveNext();
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return false;
        }
    }

    private static IEnumerable<object?> Receive(ILiveSource source, IReadOnlyList<AccessPoint> aps, Trial trial)
    {
        IReadOnlyList<IReceiver> receivers = Drivers.Whole(source.CreateReceivers());
        Violation.Unless(receivers.SelectMany(receiver => receiver.Aps).OrderBy(ap => ap.Index).SequenceEqual(aps), "not every AP belongs to exactly one receiver");
        List<IEnumerator<RawSnapshot>> streams = [.. receivers.Select(receiver => receiver.Receive(trial.Cancellation).GetEnumerator())];
        trial.Live.AddRange(streams);
        var decoders = new Dictionary<(int Ap, SampleFormat Format), ISnapshotDecoder>();
        Leaf[] Decode(RawSnapshot raw)
        {
            if (!decoders.TryGetValue((raw.Ap.Index, raw.Format), out ISnapshotDecoder? decoder))
                decoders[(raw.Ap.Index, raw.Format)] = decoder = source.CreateDecoder(raw.Ap, raw.Format);
            using Snapshot snapshot = decoder.Decode(new(raw.Ap, raw.Number, raw.Number / raw.Format.SnapshotRateHz), raw.Samples.Span);
            return [.. Leaves.Of(snapshot)];
        }

        try
        {
            // A step is as many snapshots of each receiver as it has APs.
            while (receivers.Zip(streams).SelectMany(pair => pair.First.Aps.TakeWhile(_ => MoveNext(pair.Second, trial.Cancellation)).Select(_ => Decode(pair.Second.Current))).ToArray() is [_, ..] step)
                yield return step;
        }
        finally
        {
            streams.ForEach(stream => stream.Dispose());
        }
    }
}
