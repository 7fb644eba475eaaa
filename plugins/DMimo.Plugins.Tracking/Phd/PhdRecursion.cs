using System.Runtime.InteropServices;
using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>The GM-PHD recursion of Vo and Ma (2006), with a motion mode for each component.</summary>
internal sealed class PhdRecursion(GmPhdSettings settings, MotionModel motion, Area area)
{
    // Beyond this a likelihood is too small to matter against any clutter.
    private const double GateDeviations = 7;

    private readonly FreeSpace _space = new(area);
    private readonly double _clutterIntensity = settings.ClutterRate / area.Measure;
    private readonly double _birthIntensity = settings.BirthRate / area.Measure;

    /// <summary>w ← p_S·w, m ← F·m, P ← F·P·Fᵀ + Q, for each mode that a component may go to.</summary>
    public List<Component> Predict(List<Component> mixture, double intervalS)
    {
        var predicted = new List<Component>(mixture.Count * motion.Modes);
        foreach (Component component in mixture)
        {
            for (int mode = 0; mode < motion.Modes; mode++)
            {
                double weight = settings.SurvivalProbability * motion.Transition(component.Mode, mode, intervalS) * component.Weight;
                if (mode == component.Mode || weight > settings.PruneWeight / 10)
                    predicted.Add(new(weight, motion.Predict(component.State, mode, intervalS), mode, component.Owner));
            }
        }

        return predicted;
    }

    /// <summary>
    /// A missed copy of each component, and for each measurement a Kalman update of each with the weight
    /// p_D·w·N(z) / (λ_c + λ_b + Σ p_D·w·N(z)). Births are uniform over the area, which leaves one at each measurement.
    /// </summary>
    public List<Component> Update(List<Component> predicted, Scan scan)
    {
        double detection = scan.WasObserved ? settings.DetectionProbability : 0;
        var updated = new List<Component>(2 * predicted.Count + scan.Proxies.Count);
        var matches = new List<(Component Component, Innovation Innovation)>();
        for (int index = 0; index < scan.Proxies.Count; index++)
        {
            PositionEstimate z = scan.Proxies[index].Position with { CovarianceM2 = _space.Restrict(scan.Proxies[index].Position.CovarianceM2) };
            double total = _clutterIntensity + _birthIntensity;
            matches.Clear();
            foreach (Component component in predicted)
            {
                if (!component.State.IsFarFrom(z, GateDeviations) && component.State.Compare(z, _space) is { Likelihood: > 0 and < double.PositiveInfinity } innovation)
                {
                    matches.Add((component, innovation));
                    total += detection * component.Weight * innovation.Likelihood;
                }
            }

            foreach ((Component component, Innovation innovation) in matches)
            {
                double weight = detection * component.Weight * innovation.Likelihood / total;
                if (weight >= settings.PruneWeight)
                    updated.Add(new(weight, component.State.Updated(z, innovation), component.Mode, component.Owner) { Measurement = index });
            }

            updated.Add(new(_birthIntensity / total, motion.Start(z), motion.FirstMode, null) { Measurement = index });
        }

        foreach (Component component in predicted)
        {
            component.Weight *= 1 - detection;
            updated.Add(component);
        }

        return updated;
    }

    public void Prune(List<Component> mixture) => mixture.RemoveAll(component => !(component.Weight >= settings.PruneWeight));

    /// <summary>Heaviest first, joins the components of one mode and owner that lie close together, and keeps at most the cap.</summary>
    public List<Component> Merge(List<Component> mixture)
    {
        var merged = new List<Component>();
        var close = new List<Component>();
        foreach (IGrouping<(Identity?, int), Component> alike in mixture.OrderByDescending(component => component.Weight).GroupBy(component => (component.Owner, component.Mode)))
        {
            for (List<Component> rest = [.. alike]; rest.Count > 0;)
            {
                Component heaviest = rest[0];
                close.Clear();
                close.AddRange(rest.Where(component => component == heaviest || component.State.Covers(heaviest.State, settings.MergeDistance, _space)));
                rest.RemoveAll(close.Contains);
                merged.Add(close.Count == 1 && heaviest.Measurement < 0 ? heaviest : new(close.Sum(component => component.Weight), State.Mix(CollectionsMarshal.AsSpan(close)), heaviest.Mode, heaviest.Owner));
            }
        }

        return merged.Count <= settings.MaxComponents ? merged : [.. merged.OrderByDescending(component => component.Weight).Take(settings.MaxComponents)];
    }
}
