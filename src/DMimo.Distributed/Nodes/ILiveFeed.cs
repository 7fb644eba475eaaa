namespace DMimo.Distributed;

/// <summary>A node's steps as the clock brings them.</summary>
internal interface ILiveFeed : IAsyncDisposable
{
    /// <summary>Whether its data end with the campaign, so that there is no use in waiting for another central unit.</summary>
    bool EndsWithCampaign { get; }

    /// <summary>Waits until there are data, and says how they are timed.</summary>
    Task<NodeTiming> StartAsync(CancellationToken cancellationToken);

    /// <summary>Each step with an empty report that places it in the campaign. Steps that can no longer meet the deadline are left out.</summary>
    IAsyncEnumerable<(SourceStep Step, Report Heading)> ReadAsync(Welcome welcome, CancellationToken cancellationToken);
}
