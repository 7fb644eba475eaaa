using System.CommandLine;
using DMimo.Formats.Text;
using DMimo.Studies;

namespace DMimo.Cli;

/// <summary>Where <c>plan</c> may put panels.</summary>
internal sealed class MountOptions(Command command)
{
    private readonly Option<string> _sides = command.AddText("--walls", "SIDE,SIDE", $"Sides of the area: {string.Join(", ", Mount.SideNames)}. By default, its four walls.");
    private readonly Option<string[]> _walls = command.With(new Option<string[]>("--wall") { Description = "An upright wall between two points. May be repeated.", HelpName = "X1,Y1,X2,Y2" });
    private readonly Option<string[]> _spots = command.With(new Option<string[]>("--spot") { Description = "A place for one panel, which may face any way. May be repeated.", HelpName = "X,Y,Z" });
    private readonly Option<string> _heights = command.AddText("--heights", "LOW,HIGH", "The heights on a wall; the ceiling is at HIGH. By default, those of the area.");

    public Mount[] MountsOf(ParseResult parsed, Area area)
    {
        (double Low, double High) heightsM = parsed.GetValue(_heights) is { } text && _heights.NumbersOf(text) is [var a, var b] ? (Math.Min(a, b), Math.Max(a, b)) : (area.MinM.Z, area.MaxM.Z);
        Mount[] own =
        [
            .. (parsed.GetValue(_walls) ?? []).Select(_walls.NumbersOf).Select(ends => Mount.OfWall((ends[0], ends[1]), (ends[2], ends[3]), heightsM, area)),
            .. (parsed.GetValue(_spots) ?? []).Select(_spots.NumbersOf).Select(spot => new Mount(new(spot[0], spot[1], spot[2]))),
        ];
        IEnumerable<string> sides = parsed.GetValue(_sides)?.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries).Distinct() ?? Mount.SideNames.Take(own.Length > 0 ? 0 : 4);
        return [.. own, .. sides.Select(side => Mount.SideNames.Contains(side)
            ? Mount.OfSide(side, area, heightsM)
            : throw new InputException(_sides.Name, $"'{side}' is no side of the area", Spelling.Suggest(side, Mount.SideNames, "sides")))];
    }
}
