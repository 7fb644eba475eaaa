using DMimo.Formats.Text;
using DMimo.Host;
using DMimo.Sounding;

namespace DMimo.Distributed;

/// <summary>What a node is asked to do.</summary>
/// <param name="Aps">The ids of its APs, as the user typed them.</param>
/// <param name="Recording">What it replays. If this is empty and the source is a live one, it acquires.</param>
/// <param name="IsPaced">Plays the recording as if live.</param>
internal sealed record NodeTask(IReadOnlyList<string> Aps, string Recording, bool IsPaced);

/// <summary>What a node did in its last pass.</summary>
internal sealed record NodeTally(long Steps, long Extracted, bool HasCentralFailed)
{
    /// <summary>What it recorded, if it was asked to.</summary>
    public CaptureTally? Recorded { get; init; }
}

/// <summary>The lanes of some APs, whose paths go to a central unit on another machine.</summary>
internal sealed class NodeRun
{
    private readonly Profile _profile;
    private readonly NodeTask _task;
    private readonly RunOptions _options;
    private readonly WarningLog _warnings;
    private readonly StageContext _context;
    private readonly string[] _own;

    private NodeRun(Profile profile, NodeTask task, RunOptions options, CancellationToken cancellationToken)
    {
        string[] ids = [.. profile.Site.Aps.Select(ap => ap.Id)];
        if (task.Aps.FirstOrDefault(id => !ids.Contains(id, StringComparer.OrdinalIgnoreCase)) is { } unknown)
            throw new InputException("--aps", $"the profile has no AP {Spelling.Quote(unknown)}", Spelling.Suggest(unknown, ids, "APs"));
        (_profile, _task, _options, _warnings) = (profile, task, options, new(options.Logger));
        _own = [.. ids.Where(id => task.Aps.Contains(id, StringComparer.OrdinalIgnoreCase))];
        _context = new(profile.Site) { Time = options.Time, Cancellation = cancellationToken, OnWarning = Warn };
    }

    /// <summary>Runs until the campaign or its own data end, through any restart of the server or the central unit.</summary>
    /// <exception cref="InputException">Its input is unusable, or the central unit refuses it.</exception>
    public static Task<NodeTally> RunAsync(Profile profile, NodeTask task, RunOptions options, TransportSettings server, Action<string> say, CancellationToken cancellationToken) =>
        RunAsync(profile, task, options, warn => Transports.Create(profile, server, warn), say, cancellationToken);

    /// <summary>The same over any transport, which is given the node's way to warn.</summary>
    public static async Task<NodeTally> RunAsync(Profile profile, NodeTask task, RunOptions options, Func<WarningHandler, ITransport> connect, Action<string> say, CancellationToken cancellationToken)
    {
        var run = new NodeRun(profile, task, options, cancellationToken);
        await using ITransport transport = connect(run._context.Warn);
        await using var link = new NodeLink(transport, profile, run._own, run._context, say);
        run._warnings.OnNew = link.Note;
        foreach (RunWarning warning in profile.Warnings)
            run.Warn(warning);
        try
        {
            bool acquires = task.Recording.Length == 0 && AcquiredFeed.Suits(profile);
            if (!acquires && options.OutputFolder is not null)
                throw new InputException("--out", "only a node that acquires has anything to record", "Leave out --out, or leave out RECORDING and use a live source.");
            NodeTally tally = await (acquires ? run.AcquireAsync(link, cancellationToken)
                : task.IsPaced ? run.PlayAsync(link, cancellationToken)
                : run.ReplayAsync(link, cancellationToken));

            // A node that is stopped may come back, so it does not end the campaign.
            if (!cancellationToken.IsCancellationRequested)
                link.Post(new Bye());
            return tally;
        }
        catch (Exception error) when (error is InputException or PluginException)
        {
            link.Note(new("node-stopped", $"It has stopped. {error.Message}"));
            throw;
        }
    }

    // A replay reads with the whole site, to count steps as one process would. That the other APs' files are elsewhere is no fault,
    // and neither is a front end that also sends their channels.
    private void Warn(RunWarning warning)
    {
        bool isOfOthers = warning.Aps.Count > 0 && !warning.Aps.Any(ap => _own.Contains(ap.Id));
        bool isOfTheirChannels = warning.Code == "channel-unused" && _own.Length < _profile.Site.Aps.Count;
        if (!isOfOthers && !isOfTheirChannels)
            _warnings.Add(warning);
    }

    private async Task<NodeTally> ReplayAsync(NodeLink link, CancellationToken cancellationToken)
    {
        while (true)
        {
            await using NodeLanes lanes = await NodeLanes.CreateAsync(_profile, _own, _context, _warnings, _options.Threads);
            await using var node = new ReplayNode(link, lanes, _task.Recording, _options);
            if (await node.RunAsync(cancellationToken) is { } done)
                return new(node.Steps, lanes.Extracted, done.HasFailed);
        }
    }

    private async Task<NodeTally> PlayAsync(NodeLink link, CancellationToken cancellationToken)
    {
        await using NodeLanes lanes = await NodeLanes.CreateAsync(_profile, _own, _context, _warnings, _options.Threads);
        await using var feed = new PacedFeed(lanes, _task.Recording, _options.Time);
        return await ServeAsync(new(link, lanes, feed, _options), lanes, cancellationToken);
    }

    private async Task<NodeTally> AcquireAsync(NodeLink link, CancellationToken cancellationToken)
    {
        Profile profile = AcquiredFeed.Narrow(_profile, _own);
        StageContext context = _context with { Site = profile.Site };
        using ResultFolder? held = _options.OutputFolder is null ? null : new(_options.OutputFolder, new());
        LiveRecording? recording = _options.OutputFolder is null ? null : new(_options.OutputFolder, profile, context) { Placements = new Placements() };
        await using NodeLanes lanes = await NodeLanes.CreateAsync(profile, _own, context, _warnings, _options.Threads);
        await using var feed = new AcquiredFeed((CapturableSource)lanes.Source.Stage, context, recording);
        var node = new LiveNode(link, lanes, feed, _options);
        try
        {
            NodeTally tally = await ServeAsync(node, lanes, cancellationToken);
            CaptureTally? recorded = recording is null ? null : await feed.StopAsync();
            return recorded?.Failure is IOException disk ? throw disk : tally with { Recorded = recorded };
        }
        catch (Exception error) when (recording is not null && node.Steps > 0 && feed.IsReceiving)
        {
            _context.Warn("processing-failed", $"Processing has failed, and the recording goes on: {error.Message}");
            await feed.LingerAsync(cancellationToken);
            throw;
        }
    }

    private static async Task<NodeTally> ServeAsync(LiveNode node, NodeLanes lanes, CancellationToken cancellationToken)
    {
        Done? done = null;
        try
        {
            done = await node.RunAsync(cancellationToken);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            // Ctrl-C is the ordinary end of a live node.
        }

        return new(node.Steps, lanes.Extracted, done?.HasFailed ?? false);
    }
}
