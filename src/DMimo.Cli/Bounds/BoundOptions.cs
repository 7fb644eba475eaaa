using System.CommandLine;
using DMimo.Bounds;
using DMimo.Host;
using DMimo.Studies;

namespace DMimo.Cli;

/// <summary>The options of the commands that compute bounds.</summary>
internal sealed class BoundOptions(Command command)
{
    private readonly Option<double?> _snr = command.AddNumber("--snr-db", "S", "The SNR of one tone at an isotropic port 1 m from the UE. A source of paths needs none.", -200, 200);
    private readonly Option<double?> _tilt = command.AddNumber("--tilt-deg", "B", "The angle of the UE's field from the vertical. By default 0.", -720, 720);
    private readonly Option<double?> _kappa = command.AddNumber("--tilt-kappa", "K", "Averages over a von Mises tilt of this concentration about --tilt-deg; 0 is any tilt alike.", 0, 1e9);
    private readonly Option<double?> _height = command.AddNumber("--height", "Z", "The height of the map. By default, the middle of the area.", -1e8, 1e8);
    private readonly Option<int?> _grid = command.AddCount("--grid", "The map's cells along each side. By default 200.");

    public SiteBound BoundOf(ParseResult parsed, Profile profile, Terminal terminal, bool tabulate)
    {
        foreach (RunWarning warning in profile.Draft.Plugins.Warnings)
            terminal.Warn(warning);
        IReadOnlyList<ApBound> aps = ApBound.Of(profile.Site, profile.CreateSource(terminal.Warn).Describe, tabulate);
        if (aps.FirstOrDefault(ap => !ap.IsModelled) is { } blind)
            throw new InputException(profile.PlaceOf("source"), $"the profile does not say what AP '{blind.Ap.Id}' measures", "Give it an array and a source with tones, or a source of paths with delay_std_s, theta_std_deg or phi_std_deg.");
        if (parsed.GetValue(_snr) is null && aps.Any(ap => ap.DependsOnSnr))
            throw new InputException(_snr.Name, "the bound depends on the SNR", "Give it, such as --snr-db 20.");
        return new(profile.Site.Area, aps, parsed.GetValue(_snr) ?? 0, new(double.DegreesToRadians(parsed.GetValue(_tilt) ?? 0), parsed.GetValue(_kappa) ?? double.PositiveInfinity));
    }

    /// <summary>Writes peb_map.csv and peb_map.svg.</summary>
    public PebMap SaveMap(ParseResult parsed, SiteBound bound, string folder)
    {
        const int MostCells = 2000;
        if (parsed.GetValue(_grid) is < 2 or > MostCells)
            throw new InputException(_grid.Name, "this is no usable size", $"Give 2 to {MostCells} cells.");
        var map = new PebMap(bound, parsed.GetValue(_grid) ?? 200, parsed.GetValue(_height));
        string tilt = $"{double.RadiansToDegrees(bound.Tilt.MeanRad):0.#}°{(parsed.GetValue(_kappa) is { } kappa ? $" (κ = {kappa})" : "")}";
        string setting = bound.Aps.Any(ap => ap.DependsOnSnr) ? $"{bound.SnrDb} dB a tone at 1 m, tilt {tilt}" : "the deviations in the profile";
        map.Save(folder, $"Computed, not measured: one line of sight an AP, {setting}. Blank cells cannot be determined.");
        return map;
    }
}
