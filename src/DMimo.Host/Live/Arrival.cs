using DMimo.Sounding;

namespace DMimo.Host;

/// <summary>A snapshot that has its place in the run.</summary>
/// <param name="Input">Its samples and its step.</param>
/// <param name="Circumstances">What else the recording says of it.</param>
/// <param name="Sampled">The time stamp of its sampling.</param>
/// <param name="Arrived">That of its arrival.</param>
/// <param name="ArrivedAwake">The same on the <see cref="AwakeClock"/>.</param>
internal sealed record Arrival(RawInput Input, Circumstances Circumstances, long Sampled, long Arrived, long ArrivedAwake);

/// <summary>The snapshots of one step, with the time stamps of the first that arrived.</summary>
internal sealed record LiveStep(long Sequence, long Sampled, long Arrived)
{
    public long ArrivedAwake { get; init; }

    public List<RawInput> Inputs { get; } = [];

    public long Bytes => Inputs.Sum(input => (long)input.Length);

    public void Discard() => Inputs.ForEach(input => input.Dispose());
}
