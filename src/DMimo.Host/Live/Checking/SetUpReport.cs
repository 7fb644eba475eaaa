namespace DMimo.Host;

/// <summary>What <c>dmimo check</c> found. Its properties are the keys of <c>--json</c>.</summary>
internal sealed record SetUpReport(IReadOnlyList<ApHealth> Aps, CalibrationHealth? Calibration, IReadOnlyList<string> Problems)
{
    public int Version { get; } = 1;
}

/// <summary>One AP. Levels are in dB below full scale; a value is null if there was nothing to measure it on.</summary>
internal sealed record ApHealth(string Ap, long Snapshots, long Lost, double? LevelDbfs, double? PeakDbfs, double? Clipped, double? SnrDb, IReadOnlyList<int> DeadPorts, bool HasSignal);

/// <summary>The calibration's recording. Only a capture states its carrier.</summary>
internal sealed record CalibrationHealth(string Recording, double? AgeH, double? CarrierHz);
