namespace DMimo;

/// <summary>Stores or passes on results.</summary>
public interface ISink
{
    /// <summary>
    /// The files that it will write into <see cref="StageContext.OutputFolder"/>, such as <c>route.kml</c> or <c>maps/*.png</c>.
    /// A run is refused before it starts if one of them would overwrite a file of the user's.
    /// </summary>
    IReadOnlyCollection<string> FileNames => [];

    /// <summary>Takes one step. Steps come in order, one at a time.</summary>
    ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken);

    /// <summary>
    /// Finishes the output, also after a run that was cancelled or failed. Sinks complete in order, after
    /// <c>summary.json</c> and the standard tables are in <see cref="StageContext.OutputFolder"/>.
    /// </summary>
    ValueTask CompleteAsync() => ValueTask.CompletedTask;
}
