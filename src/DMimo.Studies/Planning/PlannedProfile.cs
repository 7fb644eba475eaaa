using DMimo.Formats.Text;
using DMimo.Host;

namespace DMimo.Studies;

/// <summary>Puts planned panels into a profile, in place of the APs that it had, if any.</summary>
internal static class PlannedProfile
{
    /// <summary>The draft with one panel of the array that is to be planned with.</summary>
    public static ProfileDraft Template(ProfileDraft draft, string? array)
    {
        string[] arrays = [.. (draft.Root["arrays"] as Mapping)?.Entries.Select(entry => entry.Key) ?? []];
        if (array is null && arrays.Length > 1)
            throw new InputException(draft.Root.Place, "the profile has several arrays", $"Choose one with --array: {string.Join(", ", arrays)}.");
        if (array is not null && !arrays.Contains(array, StringComparer.OrdinalIgnoreCase))
            throw new InputException("--array", $"the profile has no array '{array}'", Spelling.Suggest(array, arrays, "arrays"));
        return With(draft, array ?? arrays.FirstOrDefault(), [new(new(default), 0, 0, 0, 0, 0)]);
    }

    public static ProfileDraft With(ProfileDraft draft, string? array, IEnumerable<Placement> plan)
    {
        var nodes = new NodeMaker(draft.Root);
        return draft.With("aps", nodes.List(plan.Select((placement, index) =>
        {
            Mapping ap = nodes.Section(("id", nodes.Text($"p{index + 1}")), ("channel", nodes.Number(index, "F0")), ("position_m", nodes.Vector(placement.PositionM, "0.###")));
            return array is null ? ap : ap.With("array", nodes.Text(array)).With("orientation_deg", nodes.Orientation(new(placement.YawDeg, placement.PitchDeg, placement.RollDeg)));
        })));
    }
}
