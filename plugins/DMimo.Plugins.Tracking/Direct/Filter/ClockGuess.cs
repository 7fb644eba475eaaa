using MathNet.Numerics.Statistics;

namespace DMimo.Plugins.Tracking;

/// <summary>Where the ranges of one step put an unknown clock offset, roughly and robustly.</summary>
internal static class ClockGuess
{
    /// <summary>The median of the residuals, and their median distance from it. Null if there is no range.</summary>
    /// <param name="views">The step.</param>
    /// <param name="linkOf">What is expected of a view, by its index.</param>
    public static (double OffsetM, double SpreadM)? Of(View[] views, Func<int, LinkPrediction> linkOf)
    {
        var residualsM = new List<double>(views.Length);
        for (int i = 0; i < views.Length; i++)
        {
            LinkPrediction link = linkOf(i);
            if (views[i].Sightings.MaxBy(sighting => OddsByAngles(sighting, link))?.Measurement.Range is not { } range)
                continue;

            // Ranges that repeat are brought into the first one's period.
            double firstM = residualsM.Count > 0 ? residualsM[0] : 0;
            residualsM.Add(firstM + views[i].Wrapped(range.ValueM - link.RangeM - firstM));
        }

        if (residualsM.Count == 0)
            return null;
        double offsetM = residualsM.Median();
        return (offsetM, residualsM.Select(residualM => Math.Abs(residualM - offsetM)).Median());
    }

    private static double OddsByAngles(Sighting sighting, in LinkPrediction link)
    {
        ErrorShares shares = ErrorShares.OfAngles;
        return sighting.DirectChance * sighting.FreeChance * AngleError.Weigh(sighting.Measurement.Angles, link, 1, ref shares).Ratio;
    }
}
