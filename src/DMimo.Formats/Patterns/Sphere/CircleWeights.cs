using DMimo.Dsp;

namespace DMimo.Formats.Patterns.Sphere;

/// <summary>Interpolation between samples on a circle. In a stretch that was not measured, the field fades smoothly to zero.</summary>
internal sealed class CircleWeights
{
    public const double ToleranceDeg = 0.02;

    private const int EvenNodes = 12;
    private const int OtherNodes = 6;
    private const double GapSteps = 2.5;
    private const double FadeDeg = 40;

    private readonly double[] _anglesDeg;
    private readonly bool[] _isGapAfter;
    private readonly bool _isEven;

    /// <param name="anglesDeg">At least two, rising within 0 to 360.</param>
    public CircleWeights(double[] anglesDeg)
    {
        _anglesDeg = anglesDeg;
        double[] stepsDeg = [.. Enumerable.Range(0, anglesDeg.Length).Select(StepDeg)];
        UsualStepDeg = stepsDeg.Order().ElementAt((stepsDeg.Length - 1) / 2);
        _isGapAfter = [.. stepsDeg.Select((stepDeg, i) => stepDeg > GapSteps * Math.Max(StepDeg(i - 1), StepDeg(i + 1)))];
        _isEven = stepsDeg.Where((_, i) => !_isGapAfter[i]).All(stepDeg => Math.Abs(stepDeg - UsualStepDeg) < ToleranceDeg);
    }

    public int Count => _anglesDeg.Length;

    public double UsualStepDeg { get; }

    public bool HasGap => _isGapAfter.Contains(true);

    /// <summary>Whether the samples go once around in even steps.</summary>
    public bool IsRegular => _isEven && !HasGap;

    /// <summary>The samples that make up the value at an angle.</summary>
    public (int Index, double Weight)[] At(double angleDeg)
    {
        angleDeg -= 360 * Math.Floor(angleDeg / 360);
        int found = Array.BinarySearch(_anglesDeg, angleDeg), before = found >= 0 ? found : ~found - 1;
        foreach (int node in (ReadOnlySpan<int>)[before, before + 1])
        {
            if (Math.Abs(AngleDeg(node) - angleDeg) < 1e-3)
                return [(Wrapped(node), 1)];
        }

        if (_isGapAfter[Wrapped(before)])
            return [.. Faded(before, -1, angleDeg, StepDeg(before)), .. Faded(before + 1, 1, angleDeg, StepDeg(before))];

        // A polynomial through many nodes swings unless they lie evenly on both sides.
        int first = before, last = before + 1;
        while (last - first + 1 < Math.Min(_isEven ? EvenNodes : OtherNodes, _anglesDeg.Length) && !_isGapAfter[Wrapped(first - 1)] && !_isGapAfter[Wrapped(last)])
            (first, last) = (first - 1, last + 1);
        double[] nodesDeg = [.. Enumerable.Range(first, last - first + 1).Select(AngleDeg)];
        return [.. nodesDeg.Select((_, node) => (Wrapped(first + node), Polynomials.LagrangeWeight(nodesDeg, node, angleDeg)))];
    }

    // It leaves the edge with the edge's own slope, since a kink would ring through the whole Fourier series.
    private (int Index, double Weight)[] Faded(int edge, int inwards, double angleDeg, double gapDeg)
    {
        double distanceDeg = Math.Abs(angleDeg - AngleDeg(edge)), stepDeg = Math.Abs(AngleDeg(edge + inwards) - AngleDeg(edge));
        double widthDeg = Math.Min(gapDeg, Math.Max(FadeDeg, 3 * stepDeg)), fade = distanceDeg < widthDeg ? 0.5 + 0.5 * Math.Cos(Math.PI * distanceDeg / widthDeg) : 0;
        double slope = fade * fade * fade * distanceDeg / stepDeg;
        return fade > 0 ? [(Wrapped(edge), fade + slope), (Wrapped(edge + inwards), -slope)] : [];
    }

    private int Wrapped(int node) => (node % _anglesDeg.Length + _anglesDeg.Length) % _anglesDeg.Length;

    private double AngleDeg(int node) => _anglesDeg[Wrapped(node)] + 360 * ((node - Wrapped(node)) / _anglesDeg.Length);

    private double StepDeg(int node) => AngleDeg(node + 1) - AngleDeg(node);
}
