namespace DMimo.Plugins.Fusion;

/// <summary>
/// The APs around a seed. Most seeds are clutter, and their number grows with the APs, so trying each against all APs would cost
/// the square of a site's size. The nearest are enough to tell which are worth that.
/// </summary>
internal sealed class Neighbourhood
{
    private const int Size = 16;

    // Below this many APs, a first try saves too little.
    private const int LeastSite = 2 * Size;

    // How many of its spreads a search may stray from its seed.
    private const double Stray = 2;

    private readonly ApView[] _nearest = new ApView[Size];
    private readonly double[] _squaresM2 = new double[Size];

    /// <summary>The nearest views, valid until the next call; null if the site is small, or the seed too vague to lie among them.</summary>
    public ApView[]? Of(Seed seed, ApView[] views)
    {
        if (views.Length <= LeastSite)
            return null;
        Array.Fill(_squaresM2, double.PositiveInfinity);
        foreach (ApView view in views)
        {
            Vec3 line = seed.PositionM - view.Ap.PositionM;
            (double squareM2, int place) = (line.Dot(line), Size - 1);
            if (!(squareM2 < _squaresM2[place]))
                continue;
            for (; place > 0 && squareM2 < _squaresM2[place - 1]; place--)
                (_nearest[place], _squaresM2[place]) = (_nearest[place - 1], _squaresM2[place - 1]);
            (_nearest[place], _squaresM2[place]) = (view, squareM2);
        }

        return double.IsFinite(_squaresM2[^1]) && Stray * seed.SpreadM < Math.Sqrt(_squaresM2[^1]) ? _nearest : null;
    }
}
