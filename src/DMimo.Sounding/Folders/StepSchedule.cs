namespace DMimo.Sounding;

/// <summary>Steps in which the same files are read side by side.</summary>
internal sealed record StepBatch(long FirstSequence, long Snapshots, IReadOnlyList<Stretch> Stretches);

/// <summary>Puts the stretches of all APs in the order of their steps. After an overflow they no longer begin together.</summary>
internal sealed class StepSchedule(SounderFormat[] formats)
{
    private List<Stretch> _waiting = [];
    private long _taken;

    /// <summary>Adds stretches, but for any steps that have been taken already.</summary>
    public void Add(IEnumerable<Stretch> stretches) => _waiting.AddRange(From(_taken, stretches));

    /// <summary>Takes out all steps before one.</summary>
    public List<StepBatch> TakeBefore(long sequence)
    {
        var batches = new List<StepBatch>();
        while (_waiting.Count > 0 && _waiting.Min(stretch => stretch.FirstSequence) is var first && first < sequence)
        {
            long nextChange = _waiting.Min(stretch => stretch.FirstSequence == first ? stretch.EndSequence : stretch.FirstSequence);
            _taken = Math.Min(sequence, nextChange);
            IEnumerable<Stretch> begun = _waiting.Where(stretch => stretch.FirstSequence == first);
            batches.Add(new(first, _taken - first, [.. begun.OrderBy(stretch => stretch.Ap.Index)]));
            _waiting = [.. From(_taken, _waiting)];
        }

        return batches;
    }

    private IEnumerable<Stretch> From(long sequence, IEnumerable<Stretch> stretches) =>
        from stretch in stretches
        let past = Math.Max(0, sequence - stretch.FirstSequence)
        where past < stretch.Snapshots
        select stretch with
        {
            FirstSequence = stretch.FirstSequence + past,
            Snapshots = stretch.Snapshots - past,
            StartByte = stretch.StartByte + past * formats[stretch.Ap.Index].SnapshotBytes,
        };
}
