using static System.FormattableString;

namespace DMimo.Host;

/// <summary>A snapshot as it came from its receiver.</summary>
/// <param name="Snapshot">The snapshot.</param>
/// <param name="Sampled">The time stamp of its sampling.</param>
/// <param name="Time">The same as a date.</param>
internal sealed record Delivery(RawSnapshot Snapshot, long Sampled, DateTimeOffset Time)
{
    public long Number => Snapshot.Number;
}

/// <summary>
/// Turns one receiver's numbers into the run's steps. A number that does not follow from the one before is held back until the
/// next, which shows whether that one frame was misnumbered or the count has changed. A change is then checked against the
/// clock and the receiver's other channels.
/// </summary>
/// <param name="receiver">The receiver.</param>
/// <param name="timeline">The run's steps.</param>
/// <param name="mostLeadS">The longest gap that is believed where the clock cannot check it.</param>
/// <param name="warn">Hears what was wrong.</param>
/// <param name="place">Takes a snapshot with its step, and whether the device has restarted before it.</param>
internal sealed class Numbering(IReceiver receiver, Timeline timeline, double mostLeadS, WarningHandler warn, Action<Delivery, long, bool> place)
{
    private readonly Dictionary<int, Counter> _counters = receiver.Aps.ToDictionary(ap => ap.Index, _ => new Counter());

    // What the next AP to start adds to its numbers.
    private long? _offset;
    private bool _isFresh = true;

    /// <summary>The last step of any of its APs, or -1.</summary>
    private long LastSequence => _counters.Values.Max(counter => counter.Sequence);

    public void Add(Delivery delivery)
    {
        Counter counter = _counters[delivery.Snapshot.Ap.Index];
        if (_isFresh)
            Connect(delivery);
        if (counter.Held is { } held)
            Settle(counter, held, next: delivery.Number);

        if (IsExpected(counter, delivery))
            Accept(counter, delivery, counter.Offset ?? _offset!.Value);
        else
            counter.Held = delivery with { Snapshot = delivery.Snapshot with { Samples = delivery.Snapshot.Samples.ToArray() } };
    }

    /// <summary>The connection has ended, so what is held has no successor, and the next numbers may be any.</summary>
    public void Disconnect()
    {
        foreach (Counter counter in _counters.Values)
        {
            if (counter.Held is { } held)
                Settle(counter, held, next: null);
            (counter.Offset, counter.FormerOffset, counter.Run) = (null, null, 0);
        }

        _isFresh = true;
    }

    private void Connect(Delivery first)
    {
        long last = LastSequence;
        bool Fits(long? offset) => offset is { } known && first.Number + known >= (last < 0 ? long.MinValue : last) && IsOnTime(first, known);
        long?[] shared = receiver.SharesNumbering ? [_offset, timeline.SharedOffset] : [];
        foreach (Counter counter in _counters.Values)
            counter.FormerOffset = receiver.SharesNumbering ? _offset ?? timeline.SharedOffset : null;

        // A restart takes time, so at least one step is missing.
        _offset = shared.FirstOrDefault(Fits) ?? Share(Math.Max(timeline.StepAt(first.Sampled), last < 0 ? 0 : last + 2) - first.Number);
        _isFresh = false;
    }

    private bool IsExpected(Counter counter, Delivery delivery)
    {
        if (counter.Offset is not { } offset)
            return IsOnTime(delivery, _offset!.Value);
        if (delivery.Number <= counter.Number)
            return false;
        bool isGapAnnounced = delivery.Snapshot.LossBefore is not null && timeline.LeadS(delivery.Number + offset, delivery.Sampled) <= Timeline.JitterS;
        bool isDueNow = delivery.Number + offset == timeline.StepAt(delivery.Sampled);
        return delivery.Number == counter.Number + 1 || isGapAnnounced || isDueNow;
    }

    private void Settle(Counter counter, Delivery held, long? next)
    {
        counter.Held = null;
        long offset = counter.Offset ?? _offset!.Value;
        long before = counter.Offset is null ? timeline.StepAt(held.Sampled) - offset - 1 : counter.Number;
        bool isOldCountResumed = next > before && (held.Number > before ? next <= held.Number : next > held.Number + 1 || held.Number == before);
        if (isOldCountResumed)
            PlaceMisnumbered(counter, held, next!.Value, offset);
        else if (counter.Offset is not null && held.Number > before && IsGapReal(counter, held, offset))
            Accept(counter, held, offset);
        else if (counter.Offset is not null && IsSentAgain(counter, held))
            Repeat(counter, held, offset);
        else
            Recount(counter, held, offset);
    }

    // Only a single free step between its neighbours says where it belongs.
    private void PlaceMisnumbered(Counter counter, Delivery held, long next, long offset)
    {
        bool hasPlace = counter.Offset is not null && next == counter.Number + 2;
        string outcome = hasPlace ? Invariant($"It is taken for number {next - 1}.") : "It is left out.";
        Warn(held, next - 1 + offset, Invariant($"a snapshot numbered {held.Number} came before number {next}. {outcome} Check the sender's counter."));
        if (hasPlace)
            Accept(counter, held with { Snapshot = held.Snapshot with { Number = next - 1 } }, offset);
    }

    private bool IsGapReal(Counter counter, Delivery held, long offset)
    {
        long sequence = held.Number + offset;
        double leadS = timeline.LeadS(sequence, held.Sampled);
        if (leadS <= Timeline.JitterS)
            return true;

        // Channels of one device that go on counting were sampled at the same time.
        bool isContradicted = held.Snapshot.LossBefore is null && Siblings(counter).Any(other =>
            other.Held is null && other.Sampled > held.Sampled && (sequence - other.Sequence) / timeline.RateHz > Timeline.JitterS);
        return leadS <= mostLeadS && !isContradicted && (timeline.IsCatchingUp || held.Snapshot.LossBefore is not null);
    }

    // A counter that restarts goes back to where it began, or further than a sender's buffer reaches.
    private bool IsSentAgain(Counter counter, Delivery held) => held.Number == counter.Number
        || (held.Number < counter.Number && held.Number > counter.Number - counter.Run + 1 && (counter.Number - held.Number) / timeline.RateHz <= Timeline.ToleranceS);

    private void Repeat(Counter counter, Delivery held, long offset)
    {
        Warn(held, counter.Sequence, Invariant($"the numbers go back from {counter.Number} to {held.Number}. The repeated ones are left out. Check the sender's counter."));
        Accept(counter, held, offset);
    }

    private void Recount(Counter counter, Delivery held, long offset)
    {
        // One number alone, such as the first of a connection, may itself have been the wrong one.
        bool hasRestarted = counter.Run > 1 && held.Number <= counter.Number;
        bool Fits(long? other) => other is { } known && known != offset && held.Number + known > counter.Sequence && IsOnTime(held, known);
        long?[] known = [.. Siblings(counter).Select(other => other.Offset), counter.FormerOffset, receiver.SharesNumbering ? timeline.SharedOffset : null];
        long? found = known.FirstOrDefault(Fits);
        hasRestarted &= found is null || found != counter.FormerOffset;

        long following = counter.Sequence + 1, due = timeline.StepAt(held.Sampled);
        bool isUnbroken = counter.Offset is not null && !hasRestarted && (due - following) / timeline.RateHz <= Timeline.JitterS;

        // Where the clock is behind and so no judge, a restart is taken to have cost a step.
        long byClock = due < following && hasRestarted ? following + 1 : Math.Max(due, following);
        long sequence = held.Number + found ?? (isUnbroken ? following : byClock);
        if (!hasRestarted)
        {
            string from = counter.Offset is null ? "do not fit the other channels, and start" : Invariant($"jump from {counter.Number}");
            Warn(held, sequence, Invariant($"the numbers {from} {(counter.Offset is null ? "at" : "to")} {held.Number}, which the clock does not bear out. The times go by the clock. Check the sender's counter."));
        }

        (counter.FormerOffset, counter.Run) = (hasRestarted ? null : offset, 0);
        _offset = Share(sequence - held.Number);
        Accept(counter, held, _offset.Value, hasRestarted);
    }

    private void Accept(Counter counter, Delivery delivery, long offset, bool hasRestarted = false)
    {
        long sequence = delivery.Number + offset;
        counter.Run = counter.Run == 0 ? 1 : Math.Max(1, counter.Run + delivery.Number - counter.Number);
        (counter.Offset, counter.Number, counter.Sampled) = (offset, delivery.Number, delivery.Sampled);
        if (sequence <= counter.Sequence)
            return;
        counter.Sequence = sequence;
        timeline.Note(sequence, delivery.Sampled);
        place(delivery, sequence, hasRestarted);
    }

    private long Share(long offset)
    {
        if (receiver.SharesNumbering)
            timeline.SharedOffset = offset;
        return offset;
    }

    private bool IsOnTime(Delivery delivery, long offset) => Math.Abs(timeline.LeadS(delivery.Number + offset, delivery.Sampled)) <= Timeline.ToleranceS;

    private IEnumerable<Counter> Siblings(Counter counter) => _counters.Values.Where(other => other != counter && other.Offset is not null);

    private void Warn(Delivery delivery, long sequence, string problem) =>
        warn(
            "numbering-doubtful",
            Invariant($"{receiver.Name}, AP '{delivery.Snapshot.Ap.Id}', at {sequence / timeline.RateHz:0.###} s: {problem}"),
            delivery.Snapshot.Ap);

    /// <summary>The numbers of one AP.</summary>
    private sealed class Counter
    {
        /// <summary>What is added to them; null until it has delivered on this connection.</summary>
        public long? Offset { get; set; }

        /// <summary>The offset before they last jumped, which holds again if they jump back.</summary>
        public long? FormerOffset { get; set; }

        public long Number { get; set; }

        /// <summary>How many numbers this count has been through.</summary>
        public long Run { get; set; }

        public long Sequence { get; set; } = -1;

        public long Sampled { get; set; }

        public Delivery? Held { get; set; }
    }
}
