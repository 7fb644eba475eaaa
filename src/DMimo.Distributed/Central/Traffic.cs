using System.Text.Json.Nodes;
using DMimo.Host;

namespace DMimo.Distributed;

/// <summary>Counts the messages that reach the central unit.</summary>
internal sealed class Traffic
{
    public long Messages { get; set; }

    public long Bytes { get; set; }

    /// <summary>Reports that it had already.</summary>
    public long Duplicates { get; set; }

    /// <summary>Reports that came after one of a later step from the same node.</summary>
    public long OutOfOrder { get; set; }

    /// <summary>Reports that came after their step had gone on.</summary>
    public long Late { get; set; }

    /// <summary>Messages that could not be read, or that made no sense.</summary>
    public long Malformed { get; set; }

    /// <summary>Messages to an earlier central unit, or from a node that has been replaced.</summary>
    public long Stale { get; set; }

    public long Refused { get; set; }

    public JsonObject ToJson(IEnumerable<Seat> seats)
    {
        JsonObject json = SettingsJson.OfObject(this);
        json.Insert(0, "version", MessageCodec.Version);
        json["nodes"] = new JsonArray([.. seats.OrderBy(seat => seat.Aps[0].Index).Select(seat => new JsonObject { ["aps"] = SettingsJson.Of(seat.Aps.Select(ap => ap.Id)), ["joins"] = seat.Joins })]);
        return json;
    }
}
