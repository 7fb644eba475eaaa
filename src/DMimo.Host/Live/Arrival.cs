using DMimo.Formats.Capture;

namespace DMimo.Host;

/// <summary>A snapshot that has its place in the run, with the clock's time stamps of its sampling and its arrival.</summary>
internal sealed record Arrival(RawInput Input, Circumstances Circumstances, long Sampled, long Arrived);

/// <summary>The snapshots of one step, with the time stamps of the first that arrived.</summary>
internal sealed record LiveStep(long Sequence, long Sampled, long Arrived)
{
    public List<RawInput> Inputs { get; } = [];

    public long Bytes => Inputs.Sum(input => (long)input.Length);

    public void Discard() => Inputs.ForEach(input => input.Dispose());
}
