using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using DMimo.Host;

namespace DMimo.Distributed;

/// <summary>The source and the lanes of a node's APs, up to their paths.</summary>
internal sealed class NodeLanes : IAsyncDisposable
{
    // Well below the megabyte that a NATS server takes by default.
    private const int MostPartBytes = 1 << 18;

    private readonly StageSet _stages;
    private readonly Dictionary<int, (int Slot, Lane Lane)> _lanes;
    private readonly ParallelOptions _threads;
    private NodeWork _reported;

    private NodeLanes(StageSet stages, IEnumerable<AccessPoint> aps, WarningLog warnings, int threads)
    {
        (_stages, _threads) = (stages, new() { MaxDegreeOfParallelism = threads });
        _lanes = aps.Index().ToDictionary(own => own.Item.Index, own => (own.Index, new Lane(own.Item, stages, warnings)));
    }

    public Metered<ISource> Source => _stages.Source;

    public long Extracted => _lanes.Values.Sum(own => own.Lane.Extracted);

    public static async Task<NodeLanes> CreateAsync(Profile profile, IReadOnlyList<string> aps, StageContext context, WarningLog warnings, int threads)
    {
        var stages = new StageSet(profile, context);
        try
        {
            return new(stages, aps.Select(id => profile.Site.Aps.First(ap => ap.Id == id)), warnings, threads);
        }
        catch
        {
            await stages.DisposeAsync();
            throw;
        }
    }

    public static void Discard(SourceStep step)
    {
        foreach (ApInput input in step.Inputs)
            input.Dispose();
    }

    /// <summary>The recording's steps with only this node's inputs. The caller disposes of those.</summary>
    public async IAsyncEnumerable<SourceStep> ReadAsync(string recording, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await using IAsyncEnumerator<SourceStep> steps = Source.Call(0, recording, (source, path) => source.ReadAsync(new(path), cancellationToken).GetAsyncEnumerator(cancellationToken));
        for (SourceStep? previous = null; await Source.CallAsync(previous?.Sequence + 1 ?? 0, steps, static (_, steps) => steps.MoveNextAsync()); previous = steps.Current)
        {
            SourceStep step = steps.Current;
            if (!double.IsFinite(step.TimeS) || step.Sequence <= previous?.Sequence || step.TimeS < previous?.TimeS)
                throw Source.Fault(step.Sequence, new InvalidOperationException("Steps must come in rising order of sequence and time."));
            ILookup<bool, ApInput> inputs = step.Inputs.ToLookup(input => _lanes.ContainsKey(input.Envelope.Ap.Index));
            Discard(step with { Inputs = [.. inputs[false]] });
            yield return step with { Inputs = [.. inputs[true]] };
        }
    }

    /// <summary>Finds the paths of the active APs, and disposes of all inputs.</summary>
    /// <param name="step">The data.</param>
    /// <param name="heading">The report without its paths.</param>
    /// <param name="isActive">Takes an AP's place among the node's own.</param>
    public IReadOnlyList<Report> Work(SourceStep step, Report heading, Func<int, bool> isActive)
    {
        ApInput[] active = [.. step.Inputs.DistinctBy(input => input.Envelope.Ap.Index).Where(input => isActive(_lanes[input.Envelope.Ap.Index].Slot))];
        var found = new PathSet?[active.Length];
        try
        {
            Parallel.For(0, active.Length, _threads, i => found[i] = _lanes[active[i].Envelope.Ap.Index].Lane.PathsOf(active[i]));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
        finally
        {
            Discard(step);
        }

        IReadOnlyDictionary<string, double> seconds = _stages.Seconds;
        NodeWork before = _reported;
        _reported = new(Extracted, seconds[Stage.Source.Section], seconds[Stage.Calibration.Section], seconds[Stage.Extraction.Section]);
        List<List<PathSet>> parts = Divide(found.OfType<PathSet>().Select(set => heading.TimeS == step.TimeS ? set : At(heading.TimeS, set)));
        return [.. parts.Select((sets, part) => heading with { Sets = sets, Part = part, Parts = parts.Count, Work = part == 0 ? _reported - before : default })];
    }

    public ValueTask DisposeAsync() => _stages.DisposeAsync();

    // A node that acquires counts time from its own first snapshot.
    private static PathSet At(double timeS, PathSet set) => new(set.Envelope with { TimeS = timeS }, set.Paths)
    {
        DelayPeriodS = set.DelayPeriodS,
        Profile = set.Profile,
        Likelihood = set.Likelihood,
        Attachments = set.Attachments,
    };

    private static List<List<PathSet>> Divide(IEnumerable<PathSet> sets)
    {
        List<List<PathSet>> parts = [[]];
        int bytes = 0;
        foreach (PathSet set in sets)
        {
            if ((bytes += PathCodec.MostBytes(set)) > MostPartBytes && parts[^1].Count > 0)
            {
                parts.Add([]);
                bytes = PathCodec.MostBytes(set);
            }

            parts[^1].Add(set);
        }

        return parts;
    }
}
