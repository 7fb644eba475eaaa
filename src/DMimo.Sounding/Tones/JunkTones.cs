using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Sounding;

/// <summary>
/// Finds the tones of one link that hold no channel, such as guards and the carrier's own. A channel continues from tone to
/// tone, through its fades too. Junk of any size does not continue it.
/// </summary>
public sealed class JunkTones
{
    /// <summary>Fewer leave too little to learn the channel from.</summary>
    internal const int LeastTones = 16;

    // Enough to average the noise, and so few that a run does not start noticeably later.
    private const int MostResponses = 32;
    private const int MostValues = 1 << 16;

    // Junk misses by the power of the tone or of its prediction, and a Wi-Fi filter's edge by up to a third of that.
    private const double LeastLocalError = 0.5;

    // Smaller errors, as a share of the usual power, come from fades at a filter's edge and do little harm.
    private const double LeastError = 0.05;

    // A run of tones that breaks off from the channel and lies 10 dB below or above it is junk.
    private const double WeakPower = 0.1;

    // A fade falls by a factor of 4 at most from one tone to the three beside it.
    private const double AbruptFall = 0.2;
    private const int FallTones = 3;

    // Constant junk changes far less from tone to tone than the channel does.
    private const double FlatChange = 0.1;

    private readonly Complex[][][] _snapshots;
    private readonly int _count;
    private readonly int _order;
    private readonly bool[] _startsEvenWindow;
    private readonly double[] _powers;
    private readonly double[] _changes;
    private readonly Range _core;

    /// <summary>Searches the responses of one link.</summary>
    /// <param name="snapshots">For each snapshot and port, the values over the tones.</param>
    /// <param name="frequenciesHz">The tones, rising.</param>
    public JunkTones(IEnumerable<Complex[][]> snapshots, IReadOnlyList<double> frequenciesHz)
    {
        _count = frequenciesHz.Count;
        _order = _count >= 3 * LeastTones ? 3 : 2;

        // Guards leave the middle half of a band free.
        int margin = _count / (_count >= 2 * LeastTones ? 4 : 8);
        _core = margin..(_count - margin);
        _snapshots = _count < LeastTones ? [] : Chirp.Remove([.. snapshots.Select(Scaled).OfType<Complex[][]>()], _core);
        _startsEvenWindow = EvenWindows(frequenciesHz);
        _powers = Mean(_count, (values, tone) => values[tone].Power());
        _changes = Mean(_count - 1, (values, tone) => (values[tone + 1] - values[tone]).Power());
        if (_snapshots.Length == 0)
            return;

        // The second search learns from tones that the first found sound.
        bool[] isJunk = [.. Enumerable.Range(0, _count).Select(tone => Math.Abs(tone - _count / 2) <= _count / 64)];
        isJunk = Search(Search(isJunk));
        if (UsualError > LeastError)
        {
            MarkWeakEdge(isJunk, 0, 1);
            MarkWeakEdge(isJunk, _count - 1, -1);
        }

        // Junk is the exception. If it seems the rule, these are not a channel's tones.
        int[] found = [.. Enumerable.Range(0, _count).Where(tone => isJunk[tone])];
        Found = 3 * found.Length <= 2 * _count ? found : [];
    }

    /// <summary>The places of the junk among the tones.</summary>
    public IReadOnlyList<int> Found { get; } = [];

    /// <summary>The share of a usual tone's power that its neighbours do not predict.</summary>
    internal double UsualError { get; private set; } = 1;

    /// <summary>How many responses, of any ports and snapshots, are worth looking at.</summary>
    public static int ResponsesFor(int tones) => Math.Clamp(MostValues / tones, 1, MostResponses);

    /// <summary>The setting that leaves out tones, or their ranges if a list would be too long to read.</summary>
    public static string Setting(IEnumerable<int> indices)
    {
        const int MostListed = 64;
        int[] all = [.. indices.Distinct().Order()];
        if (all.Length <= MostListed)
            return $"masked_tones: [{string.Join(", ", all)}]";
        IEnumerable<string> runs = all.Index().GroupBy(tone => tone.Item - tone.Index, tone => tone.Item)
            .Select(run => run.Count() > 1 ? $"{run.First()} to {run.Last()}" : $"{run.First()}");
        return $"used_tones, masked_tones or mask_variable, for {string.Join(", ", runs.Take(MostListed))}";
    }

    private static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[(int)(share * (sorted.Length - 1) + 0.5)];
    }

    // To a usual power of 1, with NaN as zero. Null if nothing is left.
    private Complex[][]? Scaled(Complex[][] ports)
    {
        Complex[][] finite = [.. ports.Select(values => Array.ConvertAll(values, value => Complex.IsFinite(value) ? value : 0))];
        double[] powers = [.. Enumerable.Range(0, _count).Select(tone => finite.Average(values => values[tone].Power()))];
        double size = Math.Sqrt(Quantile(powers[_core], 0.5));
        return size > 0 && double.IsFinite(size)
            ? [.. finite.Select(values => Array.ConvertAll(values, value => value / size))]
            : null;
    }

    private bool[] EvenWindows(IReadOnlyList<double> frequenciesHz)
    {
        const double Tolerance = 0.02;
        double[] stepsHz = [.. frequenciesHz.Zip(frequenciesHz.Skip(1), (low, high) => high - low)];
        double usualHz = Quantile(stepsHz.DefaultIfEmpty(), 0.5);
        return [.. Enumerable.Range(0, _count).Select(start => start + _order < _count
            && stepsHz[start..(start + _order)].All(stepHz => Math.Abs(stepHz - usualHz) < Tolerance * usualHz))];
    }

    private double[] Mean(int count, Func<Complex[], int, double> of)
    {
        double[] means = new double[count];
        Complex[][] responses = [.. _snapshots.SelectMany(ports => ports)];
        foreach (Complex[] values in responses)
        {
            for (int tone = 0; tone < count; tone++)
                means[tone] += of(values, tone) / responses.Length;
        }

        return means;
    }

    private bool[] Search(bool[] isSuspect)
    {
        const int LeastWindows = 4;
        int[] starts = [.. Enumerable.Range(_core.Start.Value, _core.End.Value - _core.Start.Value - _order)
            .Where(start => _startsEvenWindow[start] && !isSuspect.AsSpan(start, _order + 1).Contains(true))];
        if (starts.Length < LeastWindows)
            return new bool[_count];
        TonePredictor[] predictors = [.. _snapshots.Select(ports => new TonePredictor(ports, starts, _order))];
        (double Error, double Predicted)?[] upward = Errors(predictors, 1), downward = Errors(predictors, -1);
        double[] usual = [.. starts.Select(start => upward[start + _order]!.Value.Error)];
        UsualError = Quantile(usual, 0.5);

        // The errors of one still response scatter widely, and the means of many noisy ones hardly do.
        double scatter = Quantile(usual, 0.75) / Math.Max(Quantile(usual, 0.25), double.Epsilon);
        const double LeastMargin = 5, MostMargin = 30;
        double limit = Math.Max(LeastError, UsualError * Math.Clamp(Math.Pow(scatter, 4), LeastMargin, MostMargin));
        bool?[] Misses((double Error, double Predicted)?[] errors) =>
            [.. errors.Select((entry, tone) => entry is var (error, predicted)
                ? error > Math.Max(limit, LeastLocalError * Math.Max(predicted, _powers[tone]))
                : (bool?)null)];
        bool?[] missedUp = Misses(upward), missedDown = Misses(downward);
        bool[] isJunk = [.. missedUp.Zip(missedDown, AllMiss)];
        MarkSteadyRuns(isJunk, tone => isJunk[tone] || isJunk[tone + 1] || AllMiss(missedUp[tone + 1], missedDown[tone]));
        MarkUnvouched(isJunk, missedUp, missedDown);
        return isJunk;
    }

    // Junk may predict junk by chance, so beside junk only a prediction from sound tones vouches for a tone.
    private void MarkUnvouched(bool[] isJunk, bool?[] missedUp, bool?[] missedDown)
    {
        bool? Fails(bool? missed, int first) => missed is null ? null : missed.Value || isJunk.AsSpan(first, _order).Contains(true);
        IEnumerable<int> tones = Enumerable.Range(0, _count);
        foreach (int tone in tones.Concat(tones.Reverse()))
            isJunk[tone] |= AllMiss(Fails(missedUp[tone], tone - _order), Fails(missedDown[tone], tone + 1));
    }

    // Null stands for a side on which there are no evenly spaced neighbours.
    private static bool AllMiss(bool? up, bool? down) => (up ?? down) == true && (down ?? up) == true;

    private (double Error, double Predicted)?[] Errors(TonePredictor[] predictors, int way)
    {
        var means = new (double Error, double Predicted)?[_count];
        int responses = _snapshots.Sum(ports => ports.Length);
        for (int start = 0; start < _count; start++)
        {
            if (!_startsEvenWindow[start])
                continue;
            (int tone, double errors, double predicted) = (way > 0 ? start + _order : start, 0, 0);
            for (int snapshot = 0; snapshot < predictors.Length; snapshot++)
            {
                foreach (Complex[] values in _snapshots[snapshot])
                {
                    Complex error = predictors[snapshot].Error(values, tone, way);
                    (errors, predicted) = (errors + error.Power(), predicted + (values[tone] - error).Power());
                }
            }

            means[tone] = (errors / responses, predicted / responses);
        }

        return means;
    }

    // Small or steady junk predicts itself, and shows only by the breaks at its ends.
    private void MarkSteadyRuns(bool[] isJunk, Func<int, bool> breaksAfter)
    {
        int[] ends = [0, .. Enumerable.Range(1, _count - 1).Where(tone => breaksAfter(tone - 1)), _count];
        double usualChange = Quantile(_changes[_core], 0.5);
        foreach ((int start, int end) in ends.Zip(ends.Skip(1)).Where(run => 3 * (run.Second - run.First) <= _count))
        {
            bool isWeak = _powers[start..end].Max() < WeakPower;
            bool isFlat = end - start > 1 && _changes[start..(end - 1)].Max() <= FlatChange * usualChange;
            bool isStrong = _powers[start..end].Min() > 1 / WeakPower;
            if (isWeak || isFlat || isStrong)
                Array.Fill(isJunk, true, start, end - start);
        }
    }

    // Where noise or many paths leave little to predict, empty guards still show by their level.
    private void MarkWeakEdge(bool[] isJunk, int edge, int way)
    {
        double strongest = 0;
        for (int length = 1; length <= _count / 3; length++)
        {
            strongest = Math.Max(strongest, _powers[edge + way * (length - 1)]);
            double inside = Enumerable.Range(length, FallTones).Min(depth => _powers[edge + way * depth]);
            if (length >= FallTones && strongest < AbruptFall * Math.Min(inside, 1))
                Array.Fill(isJunk, true, way > 0 ? 0 : _count - length, length);
        }
    }
}
