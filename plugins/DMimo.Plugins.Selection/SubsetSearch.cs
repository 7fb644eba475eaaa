using DMimo.Bounds;
using DMimo.Geometry;

namespace DMimo.Plugins.Selection;

/// <summary>Chooses the APs that give the lowest sum of PEBs over some UEs.</summary>
/// <param name="information">For each AP, its information on each UE.</param>
/// <param name="area">Its width is every UE's prior, so that one range or one direction is already better than none.</param>
/// <param name="known">What is already known of each UE besides, if anything.</param>
internal sealed class SubsetSearch(PositionInformation[][] information, Area area, IReadOnlyList<Mat3>? known = null)
{
    private readonly FreeSpace _space = new(area);
    private readonly PositionInformation[] _nothing = new PositionInformation[information[0].Length];

    public double Cost(IEnumerable<int> aps) => Cost(Sum(aps), _nothing);

    /// <summary>The paper's Algorithm 1: add the best AP until there are enough, then swap while that helps.</summary>
    /// <param name="count">How many APs to choose.</param>
    /// <param name="required">APs that are among them in any case.</param>
    public List<int> Greedy(int count, IReadOnlyList<int> required)
    {
        List<int> chosen = [.. required];
        while (chosen.Count < Math.Min(count, information.Length))
            chosen.Add(BestAddition(chosen, chosen).Ap);

        double cost = Cost(chosen);
        for (int place = required.Count, unchanged = 0; unchanged < chosen.Count - required.Count && chosen.Count < information.Length; unchanged++)
        {
            (int ap, double swapped) = BestAddition(chosen.Where(other => other != chosen[place]), chosen);
            if (swapped < cost * (1 - 1e-9))
                (chosen[place], cost, unchanged) = (ap, swapped, 0);
            place = place + 1 < chosen.Count ? place + 1 : required.Count;
        }

        return chosen;
    }

    /// <summary>Tries every subset.</summary>
    public List<int> Exhaustive(int count, IReadOnlyList<int> required)
    {
        List<int> current = [.. required], best = current;
        double least = double.PositiveInfinity;
        void Extend(int first, PositionInformation[] sum)
        {
            if (current.Count >= Math.Min(count, information.Length))
            {
                if (Cost(sum, _nothing) is var cost && (cost < least || best == current))
                    (best, least) = ([.. current], cost);
                return;
            }

            for (int ap = first; ap < information.Length; ap++)
            {
                if (required.Contains(ap))
                    continue;
                current.Add(ap);
                Extend(ap + 1, [.. sum.Zip(information[ap], (a, b) => a + b)]);
                current.RemoveAt(current.Count - 1);
            }
        }

        Extend(0, Sum(required));
        return best;
    }

    private (int Ap, double Cost) BestAddition(IEnumerable<int> kept, List<int> excluded)
    {
        PositionInformation[] sum = Sum(kept);
        (int Ap, double Cost) best = (-1, 0);
        for (int ap = 0; ap < information.Length; ap++)
        {
            if (!excluded.Contains(ap) && Cost(sum, information[ap]) is var cost && (best.Ap < 0 || cost < best.Cost))
                best = (ap, cost);
        }

        return best;
    }

    private PositionInformation[] Sum(IEnumerable<int> aps)
    {
        var sum = new PositionInformation[_nothing.Length];
        for (int ue = 0; ue < sum.Length; ue++)
            sum[ue] = new(_space.AreaPrior + (known?[ue] ?? default));
        foreach (int ap in aps)
        {
            for (int ue = 0; ue < sum.Length; ue++)
                sum[ue] += information[ap][ue];
        }

        return sum;
    }

    private double Cost(PositionInformation[] sum, PositionInformation[] added)
    {
        double cost = 0;
        for (int ue = 0; ue < sum.Length; ue++)
            cost += Math.Sqrt(_space.TraceOfInverse((sum[ue] + added[ue]).Equivalent));
        return cost;
    }
}
