using System.Runtime.CompilerServices;
using System.Threading.Channels;
using DMimo.Host;
using DMimo.Sounding;

namespace DMimo.Distributed;

/// <summary>Receives from the node's devices. They stay open while it waits for a central unit, and what they deliver then is only recorded.</summary>
internal sealed class AcquiredFeed(CapturableSource source, StageContext context, LiveRecording? recording) : ILiveFeed
{
    private const int MostWaitingSteps = 128;

    private readonly Channel<LiveStep> _steps = Channel.CreateBounded<LiveStep>(new BoundedChannelOptions(MostWaitingSteps) { FullMode = BoundedChannelFullMode.DropOldest }, step => step.Discard());
    private readonly Acquisition _acquisition = new(source.Live, context);
    private readonly DecoderSet _decoders = source.CreateDecoders();
    private readonly CancellationTokenSource _stop = new();
    private Task<CaptureTally>? _receiving;

    public bool EndsWithCampaign => false;

    /// <summary>Whether the devices are open and still deliver.</summary>
    public bool IsReceiving => _receiving is { IsCompleted: false };

    public static bool Suits(Profile profile)
    {
        ISource source = profile.CreateSource(_ => { });
        (source as IDisposable)?.Dispose();
        return source is ILiveSource;
    }

    /// <summary>The profile of a site that has only the node's APs, so that its source opens no other node's devices.</summary>
    public static Profile Narrow(Profile profile, IReadOnlyList<string> aps)
    {
        var list = (Sequence)profile.Draft.Root["aps"]!;
        ILookup<bool, AccessPoint> own = profile.Site.Aps.ToLookup(ap => aps.Contains(ap.Id));
        Node Pinned(AccessPoint ap) => ((Mapping)list.Items[ap.Index]).With("channel", new Scalar(list.Place, list.Folder, FormattableString.Invariant($"{ap.Channel}")));
        ProfileDraft draft = profile.Draft.With("aps", list with { Items = [.. own[true].Select(Pinned)] });

        // A source may have settings by the id of an AP, such as its address.
        foreach (Entry setting in (draft.Root[Stage.Source.Section] as Mapping)?.Entries ?? [])
        {
            if (setting.Value is Mapping byAp)
                draft = draft.With($"{Stage.Source.Section}.{setting.Key}", byAp.Without(key => own[false].Any(ap => Mapping.Same(ap.Id, key))));
        }

        return draft.Resolve();
    }

    public async Task<NodeTiming> StartAsync(CancellationToken cancellationToken)
    {
        _receiving ??= ReceiveAsync();

        // The step that was least held up on its way says best when the trigger fires.
        LiveStep[] steps = await _steps.Reader.ReadAllAsync(cancellationToken).Take(3).ToArrayAsync(cancellationToken);
        double rateHz = steps.FirstOrDefault()?.Inputs[0].Format.SnapshotRateHz ?? throw new EndOfStreamException("The devices have no more data.");
        Array.ForEach(steps, step => step.Discard());
        return new(IsLive: true, rateHz, steps.Min(step => UtcOf(step).AddSeconds((steps[^1].Sequence - step.Sequence) / rateHz)));
    }

    public async IAsyncEnumerable<(SourceStep Step, Report Heading)> ReadAsync(Welcome welcome, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        long joined = context.Time.GetTimestamp();
        StepGrid? grid = null;
        long? offset = null;
        await foreach (LiveStep step in _steps.Reader.ReadAllAsync(cancellationToken))
        {
            (double rateHz, DateTimeOffset sampled) = (step.Inputs[0].Format.SnapshotRateHz, UtcOf(step));
            bool isOverdue = _steps.Reader.Count > 0 && context.Time.GetElapsedTime(step.Arrived) > welcome.Deadline;
            if (step.Arrived < joined || (grid ??= new(welcome.Epoch, rateHz, context.Warn)).Place(step.Sequence, sampled) is not { } sequence)
            {
                step.Discard();
                continue;
            }

            if (sequence - step.Sequence != offset)
                recording?.Placements?.Add(new(step.Sequence, sequence, welcome.Epoch));
            offset = sequence - step.Sequence;
            if (isOverdue)
            {
                context.Warn(
                    "too-slow",
                    "Extraction is too slow for the deadline, and skips steps. Give this node fewer APs, use --active-aps, or raise --deadline.");
                step.Discard();
            }
            else
            {
                yield return (new(step.Sequence, step.Inputs[0].Envelope.TimeS, _decoders.Admit(step.Inputs)), new(sequence, sequence / rateHz, sampled, []));
            }
        }
    }

    /// <summary>Goes on receiving and recording until the devices end or it is cancelled.</summary>
    public async Task LingerAsync(CancellationToken cancellationToken) =>
        await ((Task?)_receiving ?? Task.CompletedTask).WaitAsync(cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Closes the devices and the recording. There is no tally if they were never opened.</summary>
    public async Task<CaptureTally?> StopAsync()
    {
        await _stop.CancelAsync();
        return _receiving is null ? null : await _receiving;
    }

    public async ValueTask DisposeAsync()
    {
        await ((Task)StopAsync()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (_steps.Reader.TryRead(out LiveStep? step))
            step.Discard();
        _acquisition.Dispose();
        _stop.Dispose();
    }

    private DateTimeOffset UtcOf(LiveStep step) => context.Time.GetUtcNow() - context.Time.GetElapsedTime(step.Sampled);

    private async Task<CaptureTally> ReceiveAsync()
    {
        void Emit(LiveStep step) => _steps.Writer.TryWrite(step);
        try
        {
            CaptureTally tally = await (recording?.RecordAsync(_acquisition, Emit, _stop.Token) ?? _acquisition.RunAsync(null, Emit, _stop.Token));
            _steps.Writer.TryComplete(tally.Failure);
            return tally;
        }
        catch (Exception error)
        {
            _steps.Writer.TryComplete(error);
            throw;
        }
    }
}
