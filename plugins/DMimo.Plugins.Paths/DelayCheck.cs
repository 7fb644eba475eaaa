using static System.FormattableString;

namespace DMimo.Plugins.Paths;

/// <summary>Finds delays that the site cannot give: single wild ones, or a whole column in another unit.</summary>
/// <param name="site">The APs and the area.</param>
/// <param name="areRanges">Whether the table gives them as range_m.</param>
/// <param name="mayBeEchoes">Whether an extractor wrote the table. Its echoes and noise peaks may have any delay.</param>
internal sealed class DelayCheck(Site site, bool areRanges, bool mayBeEchoes)
{
    // A millisecond, or 300 km.
    private const double LongestM = 1e-3 * Physics.LightSpeedMPerS;

    // A blocked range may be a reflection of twice the way across the area, or come from a wall outside a small one.
    private const double Detour = 2;
    private const double OutsideM = 10;
    private const double NoiseDeviations = 5;

    // An antenna delay that is a little off makes a short range negative. The −1 m that marks a failure is beyond it.
    private const double BelowZeroM = 0.5;

    private readonly double[] _reachesM = [.. site.Aps.Select(ap => site.Area.FarthestDistanceM(ap.PositionM))];
    private readonly (double Least, double Most)[] _usualM =
        [.. site.Aps.Select(_ => (double.PositiveInfinity, double.NegativeInfinity))];
    private readonly List<Suspect> _suspects = [];
    private readonly HashSet<int> _apsOfStep = [];
    private bool _mayBeEchoes = mayBeEchoes;
    private double _clockM;
    private long _delays;

    public void Add(List<Row> step)
    {
        if (site.Synchronisation == Synchronisation.None)
            return;
        Row[] rows = [.. step.Where(row => row.Path?.DelayS is not null && row.Fault?.Cure is null)];

        // Where the UE's clock is free, only the differences within a step say anything. Of two middle values, the
        // one nearer to the step before is the sound one.
        if (site.Synchronisation != Synchronisation.Ue && rows.Select(RangeM).Order().ToArray() is [_, ..] rangesM)
            _clockM = rangesM[((rangesM.Length - 1) / 2)..(rangesM.Length / 2 + 1)].MinBy(rangeM => Math.Abs(rangeM - _clockM));
        _apsOfStep.Clear();
        foreach (Row row in rows)
        {
            _mayBeEchoes |= !_apsOfStep.Add(row.Ap.Index);
            _delays++;
            Add(row, RangeM(row) - _clockM);
        }
    }

    /// <exception cref="InputException">The column is in another unit.</exception>
    public void Finish(string path, WildRows wild)
    {
        string name = areRanges ? "range_m" : "delay_s";
        Suspect[] overflowed = [.. _suspects.Where(suspect => Math.Abs(suspect.RangeM) > LongestM)];
        Suspect[] outside = [.. _suspects.Where(suspect => Math.Abs(suspect.RangeM) <= LongestM)];
        if (overflowed.Length > 0 && (AreMost(overflowed) || wild.AreMany(ApsOf(overflowed), RowFault.Minority)))
            throw WrongUnit(path, overflowed);

        // An offset makes all ranges too long as well, but it does not spread them.
        if (areRanges && AreMost(outside) && SpreadM(outside) > Detour * _reachesM.Max())
            throw WrongUnit(path, outside);

        var tooLong = new RowFault($"{name} has overflowed: it is a range of more than 300 km", null, RowFault.Minority);
        foreach (Suspect suspect in overflowed)
            wild.Add(tooLong, suspect.Line, suspect.Ap);

        // Offsets and drifting clocks lead out of the area too, but not by a leap from all of the AP's other ranges.
        Suspect[] strays = _mayBeEchoes ? []
            : [.. outside.GroupBy(suspect => (suspect.Ap.Index, suspect.RangeM < 0))
                .Where(side => side.All(StandsApart)).SelectMany(side => side)];

        // One value again and again is a device's mark for a failure, however often it comes.
        bool isMark = strays.GroupBy(suspect => suspect.Ap.Index).All(ap => ap.DistinctBy(suspect => suspect.RangeM).Count() == 1);
        var stray = new RowFault(
            $"{name} is a range that no place in the area can give", null, isMark ? RowFault.Minority : RowFault.Rare);
        foreach (Suspect suspect in strays)
            wild.Add(stray, suspect.Line, suspect.Ap);
    }

    private static double RangeM(Row row) => (row.Path!.DelayS!.Value - row.Ap.DelayOffsetS) * Physics.LightSpeedMPerS;

    private static int[] ApsOf(Suspect[] suspects) => [.. suspects.Select(suspect => suspect.Ap.Index)];

    // Between the quartiles, so that a few wild values do not count.
    private static double SpreadM(Suspect[] suspects)
    {
        double[] rangesM = [.. suspects.Select(suspect => suspect.RangeM).Order()];
        return rangesM[3 * rangesM.Length / 4] - rangesM[rangesM.Length / 4];
    }

    private bool AreMost(Suspect[] suspects) => suspects.Length > RowFault.Minority * _delays;

    private void Add(Row row, double rangeM)
    {
        double noiseM = NoiseDeviations * Math.Sqrt(row.Path!.Covariance.X.X) * Physics.LightSpeedMPerS;
        double mostM = Math.Min(LongestM, Detour * _reachesM[row.Ap.Index] + OutsideM + noiseM);
        double leastM = site.Synchronisation == Synchronisation.Ue ? Math.Max(-LongestM, -BelowZeroM - noiseM) : -mostM;
        ref (double Least, double Most) usualM = ref _usualM[row.Ap.Index];
        if (rangeM >= leastM && rangeM <= mostM)
            usualM = (Math.Min(usualM.Least, rangeM), Math.Max(usualM.Most, rangeM));
        else
            _suspects.Add(new(row.Line, row.Ap, rangeM, rangeM < 0 ? -leastM : mostM / 2));
    }

    private bool StandsApart(Suspect suspect) => _usualM[suspect.Ap.Index] is var (leastM, mostM) && leastM <= mostM
        && (suspect.RangeM < leastM - suspect.LeapM || suspect.RangeM > mostM + suspect.LeapM);

    private InputException WrongUnit(string path, Suspect[] suspects)
    {
        double largestM = suspects.Max(suspect => Math.Abs(suspect.RangeM));
        return areRanges
            ? new(
                path,
                Invariant($"range_m reaches {largestM:G4} m, and no place in the area is more than {_reachesM.Max():G3} m from an AP"),
                "These look like cm or mm; give metres, or name the column range_cm or range_mm.")
            : new(
                path,
                Invariant($"delay_s reaches {largestM / Physics.LightSpeedMPerS:G4} s, or {largestM / 1000:G3} km"),
                "These look like ns or µs; give seconds, or name the column delay_ns or delay_us.");
    }

    private readonly record struct Suspect(int Line, AccessPoint Ap, double RangeM, double LeapM);
}
