using DMimo.Antennas;
using DMimo.Formats;
using DMimo.Formats.Patterns;
using DMimo.Formats.Text;
using DMimo.Geometry;

namespace DMimo.Host;

internal static class ArrayBuilder
{
    private const double MostWavelengthsFromOrigin = 25;

    public static AntennaArray Build(string name, ArraySettings settings, double? carrierHz, string place, AntennaArray? ofPlugin)
    {
        if (ofPlugin?.PortCount is < 1 or > FileLimits.Ports)
            throw new InputException(place, $"the array has {ofPlugin.PortCount} ports", $"Give it from 1 to {FileLimits.Ports}.");
        AntennaArray array = ofPlugin ?? settings switch
        {
            { Pattern: [_, ..] paths, Ports: null, Panel: null } => FromPattern(paths, settings, carrierHz, place),
            { Pattern: null } when (settings.RotationDeg ?? settings.Id ?? settings.Variables ?? settings.Axes ?? (object?)settings.Grid) is not null || settings.Conjugate || settings.PartialSphere =>
                throw new InputException(place, "the array has keys that describe a pattern file, but no pattern", "Remove them, or add pattern."),
            { Pattern: null, Ports: [_, ..] ports, Panel: null } => FromPorts(ports, carrierHz, place),
            { Pattern: null, Ports: null, Panel: { } panel } => FromPanel(panel, carrierHz, place),
            _ => throw new InputException(place, "an array needs exactly one of pattern, ports and panel", "Give one, such as {pattern: panel.csv}."),
        };
        array.Origin = settings.Pattern is null ? $"array '{name}'" : $"the pattern of array '{name}', {settings.Pattern[0]},";
        array.Place = place;
        array.MostTableGib = settings.MaxTableGib;
        return array;
    }

    private static SampledArray FromPattern(IReadOnlyList<string> paths, ArraySettings settings, double? carrierHz, string place)
    {
        if (paths.FirstOrDefault(path => !File.Exists(path) && !FilePattern.IsPattern(path)) is { } missing)
            throw new InputException(place, $"there is no file {missing}", "Check the path; it is relative to the profile.");
        RadianCheck.Apply(settings.RotationDeg, place);
        SampledArray array = PatternFile.Read(paths, new()
        {
            CarrierHz = carrierHz,
            Rotation = settings.RotationDeg is { } turn ? Rotation.FromDegrees(turn.Yaw, turn.Pitch, turn.Roll) : null,
            Conjugate = settings.Conjugate,
            IsPartialSphere = settings.PartialSphere,
            Id = settings.Id,
            Variables = settings.Variables,
            Axes = settings.Axes,
            Grid = settings.Grid,
        });
        (double lowHz, double highHz) = (array.FrequenciesHz[0], array.FrequenciesHz[^1]);
        if (carrierHz < 0.97 * lowHz || carrierHz > 1.03 * highHz)
        {
            string cure = Units.FrequencyUnitNear(highHz, carrierHz.Value) is { } unit ? $"Its frequencies look like {unit}; give them in hertz."
                : Units.FrequencyUnitNear(carrierHz.Value, highHz) is { } carrierUnit ? $"The carrier looks like {carrierUnit}; give it in hertz."
                : "Use a pattern for this band, or correct carrier_hz.";
            throw new InputException(place, FormattableString.Invariant($"carrier_hz is {carrierHz:G6}, outside the {lowHz:G6} to {highHz:G6} Hz of {paths[0]}"), cure);
        }

        return array;
    }

    private static IdealArray FromPorts(IReadOnlyList<PortSettings> ports, double? carrierHz, string place)
    {
        CheckSize(ports.Max(port => port.PositionM.Length), carrierHz, place);
        return new(ports.Select(port => new IdealPort(port.PositionM, port.Polarisation)));
    }

    private static PatchPanel FromPanel(PanelSettings panel, double? carrierHz, string place)
    {
        double spacingM = panel.SpacingM ?? Physics.LightSpeedMPerS / 2 / carrierHz ?? throw new InputException(place, "the panel's spacing is not known", "Give carrier_hz, or spacing_m.");
        CheckSize(spacingM * double.Hypot(panel.Rows - 1, panel.Columns - 1) / 2, carrierHz, place);
        return new(new(panel.Rows, panel.Columns, spacingM) { ImbalanceDb = panel.ImbalanceDb, CouplingDb = panel.CouplingDb, CrossPolarisationDb = panel.CrossPolarisationDb, Seed = panel.Seed });
    }

    private static void CheckSize(double radiusM, double? carrierHz, string place)
    {
        if (radiusM * carrierHz / Physics.LightSpeedMPerS is > MostWavelengthsFromOrigin and double wavelengths)
            throw new InputException(place, $"a port is {wavelengths:F0} wavelengths from the array's origin, and the most is {MostWavelengthsFromOrigin}", "Give positions in metres, in the array's own frame.");
    }
}
