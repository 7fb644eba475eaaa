namespace DMimo.Distributed;

/// <summary>What nodes and the central unit say to each other. docs/many-machines.md tells the conversation.</summary>
internal abstract record Message
{
    /// <summary>A random number for each start of the central unit, which makes all that was said to an earlier one void.</summary>
    public long Session { get; init; }

    /// <summary>A random number for each time that a node joins: the sender or the addressee. 0 addresses all nodes.</summary>
    public long NodeKey { get; init; }
}

/// <summary>A node looks for a central unit.</summary>
internal sealed record Knock : Message;

/// <summary>The central unit names its session, and so asks every node of another to say <see cref="Hello"/>.</summary>
internal sealed record RollCall : Message;

/// <summary>A node asks to serve some APs.</summary>
/// <param name="Aps">Their ids.</param>
/// <param name="Facts">The geometry in its profile.</param>
/// <param name="Timing">How its steps are timed.</param>
internal sealed record Hello(IReadOnlyList<string> Aps, IReadOnlyList<SiteFact> Facts, NodeTiming Timing) : Message;

/// <summary>How a node's steps are timed.</summary>
/// <param name="IsLive">Whether they follow the clock, and not the central unit's orders.</param>
/// <param name="RateHz">The steps in a second of a node that acquires; 0 for a recording.</param>
/// <param name="Sampled">When one of its snapshots was sampled.</param>
internal readonly record struct NodeTiming(bool IsLive, double RateHz = 0, DateTimeOffset Sampled = default);

/// <summary>The central unit takes a node in.</summary>
/// <param name="Indices">Where the node's APs stand in an <see cref="ApSet"/>.</param>
/// <param name="FirstWanted">The first step of a replay whose report is still needed.</param>
/// <param name="Epoch">The time of step 0 of a live campaign.</param>
/// <param name="Deadline">How long a live step waits for a report.</param>
internal sealed record Welcome(IReadOnlyList<int> Indices, long FirstWanted, DateTimeOffset Epoch, TimeSpan Deadline) : Message;

/// <summary>The central unit turns a node away, in the words of an <see cref="InputException"/>.</summary>
internal sealed record Refusal(string Problem, string Cure) : Message;

/// <summary>The steps that a replaying node has read and not yet worked on.</summary>
/// <param name="NextOrder">The orders that it has carried out.</param>
/// <param name="First">The steps of its own before these.</param>
/// <param name="Steps">The steps.</param>
/// <param name="IsLast">Whether its recording ends with them.</param>
/// <param name="IsIdle">Whether it has waited in vain for a while, so that a message may have been lost.</param>
internal sealed record Offer(long NextOrder, long First, IReadOnlyList<StepStamp> Steps, bool IsLast, bool IsIdle) : Message
{
    /// <summary>How far a node reads ahead, and how far the central unit orders ahead of the reports that it has.</summary>
    public const int Window = 16;
}

internal readonly record struct StepStamp(long Sequence, double TimeS, double? Progress = null);

/// <summary>Steps of a replay, counted from the campaign's first, for each node whose next step has that time.</summary>
internal sealed record Orders(long First, IReadOnlyList<Order> Items) : Message;

internal readonly record struct Order(long Sequence, double TimeS, ApSet Active);

/// <summary>The central unit lacks a node's reports from a step on.</summary>
internal sealed record Resend(long Sequence) : Message;

/// <summary>The APs that are active from a live step on.</summary>
internal sealed record Choice(long Sequence, ApSet Active) : Message;

/// <summary>A node's paths of one step, which are none if its APs were inactive. A large report comes in several parts.</summary>
internal sealed record Report(long Sequence, double TimeS, DateTimeOffset Sampled, IReadOnlyList<PathSet> Sets) : Message
{
    public int Part { get; init; }

    public int Parts { get; init; } = 1;

    public NodeWork Work { get; init; }
}

/// <summary>The snapshots that a node extracted paths from, and the time of its stages.</summary>
internal readonly record struct NodeWork(long Extracted, double SourceS, double CalibrationS, double ExtractionS)
{
    public static NodeWork operator +(NodeWork a, NodeWork b) => new(a.Extracted + b.Extracted, a.SourceS + b.SourceS, a.CalibrationS + b.CalibrationS, a.ExtractionS + b.ExtractionS);

    public static NodeWork operator -(NodeWork a, NodeWork b) => a + new NodeWork(-b.Extracted, -b.SourceS, -b.CalibrationS, -b.ExtractionS);
}

/// <summary>A node's warning, for the central unit's summary.</summary>
internal sealed record Note(RunWarning Warning) : Message;

/// <summary>The central unit has written its results, or has failed.</summary>
internal sealed record Done(bool HasFailed) : Message;

/// <summary>A node has no more to say.</summary>
internal sealed record Bye : Message;
