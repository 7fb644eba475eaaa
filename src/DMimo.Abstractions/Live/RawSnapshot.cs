namespace DMimo;

/// <summary>One AP's samples for one step, as the device gave them. A snapshot with a hole in it must be left out.</summary>
/// <param name="Ap">The AP.</param>
/// <param name="Number">Counts snapshot periods, so it skips those that were lost. A number that does not rise means a restart.</param>
/// <param name="Format">What the bytes stand for.</param>
/// <param name="Samples">The bytes. The host copies them before it asks for the next snapshot.</param>
public sealed record RawSnapshot(AccessPoint Ap, long Number, SampleFormat Format, ReadOnlyMemory<byte> Samples)
{
    /// <summary>How long ago it was sampled, if the receiver held it back.</summary>
    public TimeSpan Age { get; init; }

    /// <summary>Why the snapshots just before it are missing, if they are, such as "overflow". It goes into the recording.</summary>
    public string? LossBefore { get; init; }
}
