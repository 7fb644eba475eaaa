namespace DMimo.Dsp;

/// <summary>The weights of polynomial interpolation.</summary>
public static class Polynomials
{
    /// <summary>The weights of the nodes at −1, 0, 1 and 2 in the cubic through them, at x, and those of its slope.</summary>
    public static void CubicWeights(float x, Span<float> value, Span<float> slope)
    {
        float a = x + 1, c = x - 1, d = x - 2;
        (value[0], value[1], value[2], value[3]) = (-x * c * d / 6, a * c * d / 2, -a * x * d / 2, a * x * c / 6);
        slope[0] = -(c * d + x * d + x * c) / 6;
        slope[1] = (c * d + a * d + a * c) / 2;
        slope[2] = -(x * d + a * d + a * x) / 2;
        slope[3] = (x * c + a * c + a * x) / 6;
    }

    /// <summary>The weight of one node in the polynomial through all of them, at x.</summary>
    public static double LagrangeWeight(ReadOnlySpan<double> nodes, int node, double x)
    {
        double weight = 1;
        for (int other = 0; other < nodes.Length; other++)
            weight *= other == node ? 1 : (x - nodes[other]) / (nodes[node] - nodes[other]);
        return weight;
    }

    internal static double Legendre(int degree, double x)
    {
        double previous = 0, current = 1;
        for (int n = 0; n < degree; n++)
            (previous, current) = (current, ((2 * n + 1) * x * current - n * previous) / (n + 1));
        return current;
    }
}
