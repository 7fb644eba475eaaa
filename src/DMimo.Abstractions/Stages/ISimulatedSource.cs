namespace DMimo;

/// <summary>A source that can also write what it simulates as a raw recording, for <c>dmimo simulate</c>.</summary>
public interface ISimulatedSource : ISource
{
    /// <summary>The source plugin that replays the recording.</summary>
    string ReplayPlugin { get; }

    /// <summary>The delay of the cable in the back-to-back recording.</summary>
    double ReferenceDelayS { get; }

    /// <summary>Where the UEs really are, step by step.</summary>
    IEnumerable<(double TimeS, string Ue, Vec3 PositionM)> Truth { get; }

    /// <summary>Writes the measurement and the back-to-back recording, and reports the share that is done.</summary>
    void Write(string measurementFolder, string calibrationFolder, Action<double> progress, CancellationToken cancellationToken);
}
