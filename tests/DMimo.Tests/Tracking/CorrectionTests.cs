using DMimo.Plugins.Tracking;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace DMimo.Tests.Tracking;

/// <summary>The closed forms of the direct tracker, against quadrature and finite differences.</summary>
public class CorrectionTests
{
    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void A_range_gives_the_mean_and_variance_of_the_exact_posterior(int seed)
    {
        const double SpanM = 30;
        const double DistanceM = 8;
        var random = new Random(seed);
        double stdM = random.Between(0.05, 0.3);
        double predictedStdM = Math.Pow(10, random.Between(-1.5, 0.5));
        double residualM = random.Between(-1, 3) * (stdM + predictedStdM);
        ErrorShares prior = ErrorShares.OfRanges;

        double Late(double errorM, double meanM) =>
            Integrate.GaussLegendre(excessM => Exponential.PDF(1 / meanM, excessM) * Normal.PDF(excessM, stdM, errorM), Math.Max(0, errorM - 7 * stdM), Math.Max(0, errorM + 7 * stdM), 64);
        double Density(int kind, double errorM) => kind == ErrorShares.Wild ? 1 / SpanM
            : kind < ErrorShares.FirstLate ? Normal.PDF(0, ErrorShares.Scales[kind] * stdM, errorM)
            : Late(errorM, ErrorShares.Scales[kind] * DistanceM);
        double[] shiftsM = Generate.LinearSpaced(3001, -7 * predictedStdM, 7 * predictedStdM);
        double[] weights = [.. shiftsM.Select(shiftM => (shiftsM[1] - shiftsM[0]) * Normal.PDF(0, predictedStdM, shiftM)
            * Enumerable.Range(0, ErrorShares.Count).Sum(kind => prior[kind] * SpanM * Density(kind, residualM - shiftM)))];
        double Moment(int power) => shiftsM.Zip(weights, (shiftM, weight) => weight * Math.Pow(shiftM, power)).Sum() / weights.Sum();

        double varianceM2 = predictedStdM * predictedStdM;
        ErrorShares shares = prior;
        (double ratio, double gradient, double curvature) = RangeError.Weigh(residualM, stdM * stdM, varianceM2, SpanM, DistanceM, ref shares);

        Near.Relative(weights.Sum(), ratio, 1e-3);
        Assert.Equal(Moment(1), varianceM2 * gradient, 1e-3 * predictedStdM);
        Near.Relative(Moment(2) - Moment(1) * Moment(1), varianceM2 - varianceM2 * curvature * varianceM2, 0.01);
    }

    [Theory]
    [MemberData(nameof(Any.Seeds), MemberType = typeof(Any))]
    public void The_slopes_of_a_link_are_those_of_its_range_and_heading(int seed)
    {
        const double Step = 1e-6;
        const int Terms = 13;
        var random = new Random(seed);
        var terms = new ApTerms(random.Aps(1, array: null)[0]) { Offset = 7, Multipath = 8, Turns = [9, 10], Gains = [11, 12] };
        Vec3 placeM = random.PointIn(Any.Room);

        // With all variance in one term, the link's covariance is the outer product of that term's slopes.
        LinkPrediction Predict(int term, double shift)
        {
            var state = new Gaussian();
            for (int i = 0; i < Terms; i++)
                state.Reset(i, (i < 3 ? placeM[i] : 0) + (i == term ? shift : 0), i == term ? 1 : 0);
            return LinkModel.Predict(state, shared: 6, terms);
        }

        for (int term = 0; term < Terms; term++)
        {
            LinkPrediction link = Predict(term, 0);
            LinkPrediction moved = Predict(term, Step);
            Vec3 slopes = (link.TurnOf(moved.Heading - link.Heading) with { X = moved.RangeM - link.RangeM }) / Step;
            Mat3 difference = Mat3.Outer(slopes) - link.Covariance;
            Assert.InRange(difference.X.Length + difference.Y.Length + difference.Z.Length, 0, 1e-4);
        }
    }
}
