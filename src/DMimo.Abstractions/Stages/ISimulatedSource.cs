namespace DMimo;

/// <summary>A source that can also write what it simulates as a raw recording.</summary>
internal interface ISimulatedSource : ISource
{
    /// <summary>The source plugin that replays the recording.</summary>
    string ReplayPlugin { get; }

    /// <summary>The delay of the cable in the back-to-back recording.</summary>
    double ReferenceDelayS { get; }

    /// <summary>Writes the measurement, the back-to-back recording and the truth, and reports the share that is done.</summary>
    void Write(string measurementFolder, string calibrationFolder, string truthFile, Action<double> progress, CancellationToken cancellationToken);
}
