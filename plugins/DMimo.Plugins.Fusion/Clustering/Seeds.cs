namespace DMimo.Plugins.Fusion;

/// <summary>The places from which clusters are searched, the most promising first.</summary>
internal static class Seeds
{
    private const int RaysOfEachAp = 3;
    private const int PartnerAps = 3;

    public static IEnumerable<Seed> Of(ApView[] views, IReadOnlyList<Track> predicted, Area area)
    {
        foreach (Track track in predicted)
            yield return new(track.Position.MeanM, Math.Max(0.1, Math.Sqrt(track.Position.CovarianceM2.Trace)), IsPrediction: true);

        Sighting[] sightings = [.. views.SelectMany(view => view.Sightings).OrderByDescending(sighting => sighting.Measurement.DirectOdds)];
        foreach (Sighting sighting in sightings)
        {
            if (!sighting.IsExplained && sighting.Measurement.Position is { } end)
                yield return new(end.MeanM, Math.Sqrt(end.CovarianceM2.Trace));
        }

        foreach (Seed crossing in Crossings(sightings, area))
            yield return crossing;

        // A range or a cone gives no point, so such a sighting is looked for from all over the area.
        foreach (Seed start in Lattice(area))
        {
            if (sightings.Any(sighting => sighting.Measurement.Position is null && !sighting.IsExplained && sighting.Measurement.DirectOdds >= 1))
                yield return start;
        }
    }

    /// <summary>The middle of the area, and of each of its halves along the free axes.</summary>
    public static IEnumerable<Seed> Lattice(Area area)
    {
        Vec3 free = area.FreeAxes;
        yield return new(area.CentreM, area.SizeM.Length / 2);
        for (int corner = 0; corner < 8; corner++)
        {
            var high = new Vec3(corner & 1, corner >> 1 & 1, corner >> 2);
            if (high.Times(free) == high)
                yield return new(area.At(new Vec3(0.25, 0.25, 0.25) + 0.5 * high), area.SizeM.Length / 6);
        }
    }

    // Where the strongest rays without a distance pass those of the nearest APs.
    private static IEnumerable<Seed> Crossings(Sighting[] sightings, Area area)
    {
        Sighting[][] rays = [.. sightings.Where(sighting => sighting.Measurement is { Heading: not null, Position: null })
            .GroupBy(sighting => sighting.Ap.Index).Select(group => group.Take(RaysOfEachAp).ToArray())];
        foreach (Sighting[] own in rays)
        {
            Sighting[] partners = [.. rays.Where(other => other != own).OrderBy(other => (other[0].Ap.PositionM - own[0].Ap.PositionM).Length).Take(PartnerAps).SelectMany(other => other)];
            foreach (Sighting ray in own)
            {
                foreach (Sighting partner in partners)
                {
                    if (!ray.IsExplained && !partner.IsExplained && Crossing(ray, partner) is { } seed && (area.Clamp(seed.PositionM) - seed.PositionM).Length < 2 * seed.SpreadM)
                        yield return seed;
                }
            }
        }
    }

    private static Seed? Crossing(Sighting first, Sighting second)
    {
        Vec3 u = first.Measurement.Heading!.Value, v = second.Measurement.Heading!.Value, baseline = second.Ap.PositionM - first.Ap.PositionM;
        double cosine = u.Dot(v), sineSquared = Math.Max(1 - cosine * cosine, 1e-3);
        double s = (baseline.Dot(u) - cosine * baseline.Dot(v)) / sineSquared, t = (cosine * baseline.Dot(u) - baseline.Dot(v)) / sineSquared;
        Vec3 near = first.Ap.PositionM + s * u, far = second.Ap.PositionM + t * v;
        double spreadM = Math.Sqrt(s * s * first.Angles[^1].Variance + t * t * second.Angles[^1].Variance);
        return s > 0 && t > 0 && (near - far).Length < 4 * spreadM ? new(0.5 * (near + far), spreadM / Math.Sqrt(sineSquared)) : null;
    }
}
