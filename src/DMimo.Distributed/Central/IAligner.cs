using System.Threading.Channels;

namespace DMimo.Distributed;

/// <summary>What became of a node's message.</summary>
internal enum Fate
{
    Used,
    Duplicate,
    Late,
    Malformed,
}

/// <summary>Makes whole steps of the nodes' reports, and tells the nodes which APs are active. The <see cref="Hub"/> makes one call at a time.</summary>
internal interface IAligner
{
    /// <summary>Tells a node that has taken its seat all that it needs to start.</summary>
    void Greet(Seat seat, Welcome welcome);

    /// <summary>Takes the selector's next choice, which is meant for the given step if none is lost before it.</summary>
    void Choose(Choice choice);

    Fate Add(Seat seat, Report report);

    Fate Add(Seat seat, Offer offer);

    /// <summary>Hands on the steps that are ready, and says how soon to ask again if no message comes.</summary>
    TimeSpan Advance();
}

/// <summary>What an aligner works with.</summary>
/// <param name="Context">The site, the clock and the warnings.</param>
/// <param name="Seats">The seats so far.</param>
/// <param name="Post">Sends a message to the nodes.</param>
/// <param name="Steps">Takes the whole steps, and is completed after the last.</param>
internal sealed record Floor(StageContext Context, IReadOnlyList<Seat> Seats, Action<Message> Post, ChannelWriter<Gathering> Steps)
{
    public ServerWatch Server { get; } = new(Context);
}
