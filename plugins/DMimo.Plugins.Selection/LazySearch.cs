using System.Numerics;
using DMimo.Bounds;
using DMimo.Geometry;

namespace DMimo.Plugins.Selection;

/// <summary>
/// The greedy choice for a large site, without swaps. An AP's gain mostly falls as others are added, so only the one that was best
/// when last tried is tried again. The exceptions, such as a second range, are caught by trying all whenever the choice has doubled.
/// </summary>
internal sealed class LazySearch(PositionInformation[][] information, Area area, IReadOnlyList<Mat3>? known)
{
    private readonly FreeSpace _space = new(area);

    public List<int> Greedy(int count, IReadOnlyList<int> required)
    {
        PositionInformation[] sum = [.. information[0].Select((_, ue) => new PositionInformation(_space.AreaPrior + (known?[ue] ?? default)))];
        var chosen = new List<int>();
        double cost = Cost(sum, new PositionInformation[sum.Length]);
        void Choose(int ap)
        {
            chosen.Add(ap);
            cost = Cost(sum, information[ap]);
            for (int ue = 0; ue < sum.Length; ue++)
                sum[ue] += information[ap][ue];
        }

        foreach (int ap in required)
            Choose(ap);
        var queue = new PriorityQueue<(int Ap, int TriedAt), (double Change, int Ap)>();
        void Try(int ap) => queue.Enqueue((ap, chosen.Count), (Cost(sum, information[ap]) - cost, ap));
        while (chosen.Count < Math.Min(count, information.Length))
        {
            if (queue.Count == 0 || BitOperations.IsPow2(chosen.Count))
            {
                queue.Clear();
                foreach (int ap in Enumerable.Range(0, information.Length).Except(chosen))
                    Try(ap);
            }

            (int Ap, int TriedAt) best;
            while ((best = queue.Dequeue()).TriedAt != chosen.Count)
                Try(best.Ap);
            Choose(best.Ap);
        }

        return chosen;
    }

    private double Cost(PositionInformation[] sum, PositionInformation[] added)
    {
        double cost = 0;
        for (int ue = 0; ue < sum.Length; ue++)
            cost += Math.Sqrt(_space.TraceOfInverse((sum[ue] + added[ue]).Equivalent));
        return cost;
    }
}
