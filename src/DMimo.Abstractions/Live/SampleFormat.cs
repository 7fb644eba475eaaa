namespace DMimo;

/// <summary>What a raw snapshot holds. Rates and frequencies are those that the device really set.</summary>
public sealed record SampleFormat
{
    /// <summary>The type of a sample by its SigMF name, such as <c>ci16_le</c>, <c>cf32_le</c> or <c>ci8</c>.</summary>
    public required string DataType { get; init; }

    /// <summary>The receive chains of the AP, interleaved sample by sample.</summary>
    public int Channels { get; init; } = 1;

    /// <summary>The samples of each chain in one snapshot.</summary>
    public required int SampleCount { get; init; }

    /// <summary>The rate of the samples.</summary>
    public required double SampleRateHz { get; init; }

    /// <summary>The frequency to which the receiver is tuned.</summary>
    public required double CarrierHz { get; init; }

    /// <summary>The snapshots in a second, which must be the same for all APs.</summary>
    public required double SnapshotRateHz { get; init; }
}
