using System.Numerics;
using DMimo.Dsp;
using DMimo.Formats.Text;
using DMimo.Geometry;

namespace DMimo.Host;

internal static class SiteBuilder
{
    public static Site Build(SiteSettings settings, Func<string, string> placeOfKey, Func<string, Site, AntennaArray?> arrayOfPlugin)
    {
        var area = new Area(settings.Area.MinM, settings.Area.MaxM);
        if (area.SizeM is { X: < 0 } or { Y: < 0 } or { Z: < 0 } || area.Dimensions == 0)
            throw new InputException(placeOfKey("area"), area.SizeM == default ? "the area is a single point" : "max_m is below min_m on some axis", "Give the lowest and the highest corner.");
        if (settings.Aps.Count == 0)
            throw new InputException(placeOfKey("aps"), "there is no AP", "List at least one, with an id and a position_m.");
        RadianCheck.Apply(settings.Aps, area, placeOfKey);
        RadianCheck.Apply(settings.Truth.RotationDeg, placeOfKey("truth.rotation_deg"));

        var site = new Site(area, []) { CarrierHz = settings.CarrierHz, Synchronisation = settings.Synchronisation };
        var arrays = new Dictionary<string, AntennaArray>(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, ArraySettings array) in settings.Arrays)
            arrays[name] = ArrayBuilder.Build(name, array, settings.CarrierHz, placeOfKey($"arrays.{name}"), arrayOfPlugin(name, site));
        var ids = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        AccessPoint[] aps = [.. settings.Aps.Select((ap, index) =>
        {
            if (ap.Id.Length == 0 || !ids.Add(ap.Id))
                throw new InputException(placeOfKey($"aps.{index}.id"), ap.Id.Length == 0 ? "the id is empty" : $"two APs have the id '{ap.Id}'", "Give each its own.");
            if (ap.Array is not null && !arrays.ContainsKey(ap.Array))
                throw new InputException(placeOfKey($"aps.{index}.array"), $"there is no array '{ap.Array}'", Spelling.Suggest(ap.Array, arrays.Keys, "arrays"));
            return new AccessPoint(index, ap.Id, ap.PositionM)
            {
                Orientation = Rotation.FromDegrees(ap.OrientationDeg.Yaw, ap.OrientationDeg.Pitch, ap.OrientationDeg.Roll),
                Array = ap.Array is null ? null : arrays[ap.Array],
                Channel = ap.Channel ?? index,
                DelayOffsetS = ap.DelayOffsetS,
                PortGains = PortGainsOf(ap, ap.Array is null ? 0 : arrays[ap.Array].PortCount, placeOfKey($"aps.{index}")),
            };
        })];
        return site with { Aps = aps };
    }

    private static Complex[]? PortGainsOf(ApSettings ap, int ports, string place)
    {
        if (ap.PortGainsDb is null && ap.PortPhasesDeg is null)
            return null;
        if ((ap.PortGainsDb?.Count ?? ports) != ports || (ap.PortPhasesDeg?.Count ?? ports) != ports)
            throw new InputException(place, $"port_gains_db and port_phases_deg need a value for each of the AP's {ports} ports", "Run dmimo calibrate with this array.");
        return [.. Enumerable.Range(0, ports).Select(port => Complex.FromPolarCoordinates(Decibels.ToAmplitude(ap.PortGainsDb?[port] ?? 0), double.DegreesToRadians(ap.PortPhasesDeg?[port] ?? 0)))];
    }
}
