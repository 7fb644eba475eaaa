namespace DMimo.Formats.SigMf;

/// <summary>
/// Finds a wrong sign or byte order in a recording's stated type. It rests on what any radio signal does: it swings
/// through zero, and does not fill its range evenly. Values are in units of full scale.
/// </summary>
internal static class SampleTypeCheck
{
    // Some tens of thousands of values from all over the file, since it may start in silence.
    private const int Places = 16;
    private const int ValuesAtEachPlace = 4096;

    // Shares of fewer values are left to chance.
    private const int LeastValues = 256;

    // With the wrong sign, the outer bands hold this many times more than a sine at full scale would put there.
    private const double RailExcess = 3;

    // Four steps of an 8-bit converter.
    private const double NarrowestBand = 1.0 / 32;

    // Unevenness is the share of values that would have to move to fill all bins alike. No signal is below 0.12.
    private const int Bins = 16;
    private const double MostUnevennessOfLowBytes = 0.06;
    private const double LeastUnevennessOfSignal = 0.12;

    // Swapped bytes make a weak signal 256 times larger, or as large as the range.
    private const double LeastSwelling = 16;

    // Noise has 8 % and a sine 5 % of its values within a quarter of its mean size, on either side of zero.
    private const double LeastShareBesideZero = 0.02;

    // Swapped bytes give a float a random exponent, and half of those or more lie beyond any unit of measure.
    private const double LargestFloat = 1e20;
    private const double LeastWildShareIfSwapped = 0.25;
    private const double MostWildShare = 0.01;

    /// <summary>A warning for each way in which some of the recordings contradict their type.</summary>
    public static IEnumerable<string> WarningsOf(IEnumerable<SigMfRecording> recordings) =>
        from recording in recordings
        let likely = LikelyTypeOf(recording)
        where likely != recording.Type
        group recording.Name by (Stated: recording.Type, Likely: likely) into alike
        select WarningOf([.. alike], alike.Key.Stated, alike.Key.Likely);

    private static string WarningOf(string[] names, SampleType stated, SampleType likely)
    {
        string others = names.Length > 1 ? $" and {names.Length - 1} more" : "";
        string sign = likely.Kind == stated.Kind ? "" : likely.Kind == 'u' ? " unsigned" : " signed";
        string order = likely.IsBigEndian == stated.IsBigEndian ? ""
            : likely.IsBigEndian ? " big-endian" : " little-endian";
        return $"{names[0]}{others}: the data type is given as {stated.Name}, but the samples look like{sign}{order} "
            + $"ones. They are read as {stated.Name}, which distorts them. Set core:datatype to {likely.Name}.";
    }

    private static SampleType LikelyTypeOf(SigMfRecording recording)
    {
        byte[] bytes = ExcerptOf(recording);
        SampleType stated = recording.Type, swapped = stated with { IsBigEndian = !stated.IsBigEndian };
        double[] values = ValuesOf(bytes, stated);
        if (stated.Kind == 'f')
            return AreSwappedFloats(values, ValuesOf(bytes, swapped)) ? swapped : stated;

        SampleType SignedAsItLooks(SampleType type) => HasWrongSign(ValuesOf(bytes, type))
            ? type with { Kind = type.Kind == 'u' ? 'i' : 'u' }
            : type;
        if (stated.Bits == 8)
            return SignedAsItLooks(stated);
        SampleType other = SignedAsItLooks(swapped);
        bool isSwapped = AreSwappedIntegers(values, ValuesOf(bytes, other), step: 1 / stated.FullScale);
        return isSwapped ? other : SignedAsItLooks(stated);
    }

    // I and Q each by itself, or a strong constant could fill one end with each.
    private static bool HasWrongSign(double[] values) =>
        HasHole([.. values.Where((_, i) => i % 2 == 0)]) && HasHole([.. values.Where((_, i) => i % 2 == 1)]);

    // The wrong sign moves zero to the ends of the range, and leaves a hole in its middle.
    private static bool HasHole(double[] values)
    {
        double[] unclipped = Unclipped(values);
        for (double band = 0.5; band >= NarrowestBand; band /= 2)
        {
            int atRails = AtBothRails(unclipped, band), inMiddle = values.Count(value => Math.Abs(value) < band);
            double ratioOfSine = Math.Sqrt(2 / band);

            // A few strong points leave such a hole too, but do not reach on to the very ends.
            bool reachesEnds = AtBothRails(values, band / 4) >= atRails / 8;
            if (atRails >= LeastValues && reachesEnds && atRails > RailExcess * ratioOfSine * inMiddle)
                return true;
        }

        return false;
    }

    private static int AtBothRails(double[] values, double band) =>
        2 * Math.Min(values.Count(value => value >= 1 - band), values.Count(value => value < band - 1));

    private static bool AreSwappedIntegers(double[] stated, double[] swapped, double step)
    {
        // Padding and empty tones say nothing.
        (double Stated, double Swapped)[] pairs = [.. stated.Zip(swapped).Where(pair => pair is (not 0, not 0))];
        (stated, swapped) = ([.. pairs.Select(pair => pair.Stated)], [.. pairs.Select(pair => pair.Swapped)]);
        if (pairs.Length < LeastValues)
            return false;
        if (UnevennessOf(stated) < MostUnevennessOfLowBytes && UnevennessOf(swapped) > LeastUnevennessOfSignal)
            return true;

        // Clipped values, and 8 bits scaled up to 16, also shrink when swapped, but then do not swing through zero.
        double meanSize = swapped.Average(Math.Abs), near = Math.Max(meanSize / 4, 2 * step);
        (double least, double most) = (stated.Min(), stated.Max());
        double[] unclipped = [.. swapped.Where((_, i) => stated[i] > least && stated[i] < most)];
        int above = unclipped.Count(value => value > 0 && value <= near);
        int below = unclipped.Count(value => value < 0 && value >= -near);
        return stated.Average(Math.Abs) > LeastSwelling * meanSize
            && Math.Min(above, below) > LeastShareBesideZero * pairs.Length;
    }

    private static bool AreSwappedFloats(double[] stated, double[] swapped)
    {
        static int WildIn(double[] values) =>
            values.Count(value => Math.Abs(value) is > LargestFloat or (> 0 and < 1 / LargestFloat));
        int count = stated.Count(value => value != 0);
        return count >= LeastValues
            && WildIn(stated) > LeastWildShareIfSwapped * count
            && WildIn(swapped) < MostWildShare * count;
    }

    private static double UnevennessOf(double[] values)
    {
        int[] counts = new int[Bins];
        foreach (double value in values)
            counts[(int)((value + 1) / 2 * Bins)]++;
        return counts.Sum(count => Math.Max(0, (double)count / values.Length - 1.0 / Bins));
    }

    private static double[] Unclipped(double[] values)
    {
        (double least, double most) = (values.DefaultIfEmpty().Min(), values.DefaultIfEmpty().Max());
        return [.. values.Where(value => value > least && value < most)];
    }

    private static double[] ValuesOf(byte[] bytes, SampleType type)
    {
        double zero = type.Kind == 'u' ? type.FullScale : 0;
        double[] values = new double[bytes.Length / type.ValueBytes];
        for (int i = 0; i < values.Length; i++)
            values[i] = (type.ValueAt(bytes, i) - zero) / type.FullScale;
        return values;
    }

    private static byte[] ExcerptOf(SigMfRecording recording)
    {
        int rows = Math.Max(1, ValuesAtEachPlace * recording.Type.ValueBytes / recording.RowBytes);
        bool isShort = recording.SampleCount <= Places * rows;
        (int places, rows) = isShort ? (1, (int)recording.SampleCount) : (Places, rows);
        int length = rows * recording.RowBytes;
        byte[] bytes = new byte[places * length];
        using var reader = new SampleReader(recording);
        for (int place = 0; place < places; place++)
            reader.Read(recording.SampleCount / places * place, bytes.AsSpan(place * length, length));
        return bytes;
    }
}
