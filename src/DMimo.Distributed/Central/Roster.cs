using DMimo.Host;
using static System.FormattableString;

namespace DMimo.Distributed;

/// <summary>Decides which node serves which APs.</summary>
internal sealed class Roster(Profile profile)
{
    private readonly Dictionary<string, SiteFact> _facts = SiteFact.Of(profile).ToDictionary(fact => fact.Key, StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, AccessPoint> _aps = profile.Site.Aps.ToDictionary(ap => ap.Id, StringComparer.OrdinalIgnoreCase);
    private readonly List<Seat> _seats = [];

    // Keys that have lost their seat stay, so that an old Hello cannot win it back.
    private readonly Dictionary<long, Seat> _byKey = [];
    private NodeTiming? _timing;

    public IReadOnlyList<Seat> Seats => _seats;

    public IEnumerable<AccessPoint> Unserved => profile.Site.Aps.Except(_seats.SelectMany(seat => seat.Aps));

    /// <summary>The seat that a node holds or once held.</summary>
    public Seat? SeatOf(long nodeKey) => _byKey.GetValueOrDefault(nodeKey);

    /// <summary>The seat that has one of a node's APs.</summary>
    public Seat? SeatFor(Hello hello) => _seats.Find(seat => hello.Aps.Any(id => _aps.TryGetValue(id, out AccessPoint? ap) && seat.Has(ap)));

    /// <summary>Why a node cannot join, or null if it can.</summary>
    public Refusal? Check(Hello hello)
    {
        const string SameProfile = "Give every machine the same profile.";
        if (hello.Aps.FirstOrDefault(id => !_aps.ContainsKey(id)) is { } stranger)
            return new($"the central unit has no AP '{stranger}'", SameProfile);
        if (hello.Facts.Select(fact => fact.DifferenceFrom(_facts.GetValueOrDefault(fact.Key))).FirstOrDefault(difference => difference is not null) is { } first)
            return new($"its geometry differs: {first}", SameProfile);
        if (_timing is { } timing && (timing.IsLive != hello.Timing.IsLive || Math.Abs(timing.RateHz - hello.Timing.RateHz) > 1e-9 * timing.RateHz))
            return new($"it {Describe(hello.Timing)}, and the campaign's first node {Describe(timing)}", "Start all nodes alike, or give this one another --campaign.");
        if (SeatFor(hello) is { } seat && !seat.Aps.Select(ap => ap.Id).ToHashSet(StringComparer.OrdinalIgnoreCase).SetEquals(hello.Aps))
            return new($"some of its APs belong to node {seat.Name}", "Give each AP to one node. To divide them anew, restart the central unit.");
        return null;
    }

    /// <summary>Seats a node that has passed <see cref="Check"/>, in the place of any that had the same APs.</summary>
    public Seat Admit(Hello hello)
    {
        _timing ??= hello.Timing;
        if (SeatFor(hello) is not { } seat)
            _seats.Add(seat = new([.. hello.Aps.Select(id => _aps[id]).Distinct()]));
        (seat.NodeKey, seat.Joins, seat.HasLeft) = (hello.NodeKey, seat.Joins + 1, false);
        return _byKey[hello.NodeKey] = seat;
    }

    public int[] IndicesOf(Hello hello) => [.. hello.Aps.Select(id => _aps[id].Index)];

    private static string Describe(NodeTiming timing) => !timing.IsLive ? "replays" : timing.RateHz > 0 ? Invariant($"acquires {timing.RateHz} steps a second") : "plays a recording as if live";
}
