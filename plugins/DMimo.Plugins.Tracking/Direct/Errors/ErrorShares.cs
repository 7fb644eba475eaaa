using System.Runtime.CompilerServices;

namespace DMimo.Plugins.Tracking;

/// <summary>
/// How errors are shared among classes: Gaussian at several multiples of the stated deviation, late by an exponential
/// excess at several parts of the distance, or wild, which says nothing of the UE. A ladder of classes fits any scale.
/// </summary>
[InlineArray(Count)]
internal struct ErrorShares
{
    public const int Count = 10;
    public const int Narrow = 0;
    public const int AsStated = 1;
    public const int FirstLate = 6;
    public const int Blocked = 8;
    public const int Wild = 9;

    private double _first;

    /// <summary>A Gaussian class's deviation over the stated one, or a late class's mean excess over the distance.</summary>
    public static ReadOnlySpan<double> Scales => [0.6, 1, 2.5, 6.25, 16, 40, 0.03, 0.1, 0.3];

    /// <summary>Before any data: most ranges are about as good as stated, and one in five is late.</summary>
    public static ErrorShares OfRanges { get; } = Of([0.3, 0.51, 0.045, 0.007, 0.002, 0.001, 0.05, 0.05, 0.03, 0.005]);

    /// <summary>Before any data: the same for angles, which cannot be late, but are bent by echoes more often.</summary>
    public static ErrorShares OfAngles { get; } = Of([0.25, 0.5, 0.15, 0.05, 0.015, 0.005, 0, 0, 0, 0.03]);

    /// <summary>All wild, for a quantity that is left out.</summary>
    public static ErrorShares Ignored { get; } = Of([0, 0, 0, 0, 0, 0, 0, 0, 0, 1]);

    /// <summary>The share that is late.</summary>
    public readonly double Late => Sum(FirstLate..Wild);

    /// <summary>The share within a few stated deviations.</summary>
    public readonly double Close => Sum(..(AsStated + 2));

    /// <summary>The share that is far off, and as often early as late.</summary>
    public readonly double Scattered => 1 - Close - Late;

    /// <summary>The share that is neither wild nor late by more than a few per cent.</summary>
    public readonly double Direct => Sum(..(FirstLate + 1));

    /// <summary>The shares moved part of the way towards others.</summary>
    public readonly ErrorShares Towards(in ErrorShares other, double part)
    {
        ErrorShares moved = default;
        for (int i = 0; i < Count; i++)
            moved[i] = this[i] + part * (other[i] - this[i]);
        return moved;
    }

    /// <summary>The shares given that the error is not late.</summary>
    public readonly ErrorShares NeverLate()
    {
        ErrorShares shares = this;
        shares[FirstLate..Wild].Clear();
        return shares.WithBlockedOdds(0);
    }

    /// <summary>The shares after the odds of <see cref="Blocked"/> have been multiplied.</summary>
    public readonly ErrorShares WithBlockedOdds(double factor)
    {
        ErrorShares weighted = this;
        weighted[Blocked] *= factor;
        double total = weighted.Sum(..);
        for (int i = 0; i < Count; i++)
            weighted[i] /= total;
        return weighted;
    }

    /// <summary>The mean precision of an error and, by the same weights, its mean excess.</summary>
    /// <param name="variance">The stated variance.</param>
    /// <param name="blur">A variance that is added in every class.</param>
    /// <param name="distanceM">The length of the link.</param>
    public readonly (double Precision, double ExcessM) Weigh(double variance, double blur, double distanceM)
    {
        double precision = 0;
        double weightedExcessM = 0;
        for (int i = 0; i < Wild; i++)
        {
            double excessM = i < FirstLate ? 0 : Scales[i] * distanceM;
            double classVariance = i < FirstLate ? Scales[i] * Scales[i] * variance : variance + excessM * excessM;
            double weight = this[i] / (classVariance + blur);
            precision += weight;
            weightedExcessM += weight * excessM;
        }

        return (precision, precision > 0 ? weightedExcessM / precision : 0);
    }

    private static ErrorShares Of(ReadOnlySpan<double> values)
    {
        ErrorShares shares = default;
        values.CopyTo(shares);
        return shares;
    }

    private readonly double Sum(Range classes)
    {
        ReadOnlySpan<double> shares = this;
        double sum = 0;
        foreach (double share in shares[classes])
            sum += share;
        return sum;
    }
}
