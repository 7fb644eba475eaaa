namespace DMimo;

/// <summary>Hands each job to one worker at a time, and to another if that one dies.</summary>
public interface IJobBoard
{
    /// <summary>Adds a job, unless it is waiting or being worked on already.</summary>
    Task OfferAsync(int job, CancellationToken cancellationToken);

    /// <summary>The next job, or null if none came up within about a second.</summary>
    Task<IJobLease?> TakeAsync(CancellationToken cancellationToken);

    /// <summary>Frees what the server holds for the queue.</summary>
    Task ClearAsync(CancellationToken cancellationToken);
}

/// <summary>A job that stays with this worker until it is disposed of. Unless it was finished, it then goes back to the queue.</summary>
public interface IJobLease : IAsyncDisposable
{
    /// <summary>The number under which it was offered.</summary>
    int Job { get; }

    /// <summary>Takes the job out of the queue for good.</summary>
    Task FinishAsync();
}
