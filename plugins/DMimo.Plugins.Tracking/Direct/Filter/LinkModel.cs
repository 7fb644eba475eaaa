namespace DMimo.Plugins.Tracking;

/// <summary>The measurement function: how position and lasting terms make a link's range and angles.</summary>
internal static class LinkModel
{
    /// <summary>
    /// The link's range and heading at the mean, and their covariance. It prepares <see cref="Gaussian.Correct"/>.
    /// </summary>
    public static LinkPrediction Predict(Gaussian state, int shared, ApTerms terms)
    {
        const int MostColumns = 10;
        Span<(int Term, Vec3 Slope)> columns = stackalloc (int, Vec3)[MostColumns];
        int count = 0;
        var link = new LinkPrediction(terms.Ap, state.PositionM);

        // r = |p − a| + shared + offset + multipath
        foreach (int? length in (ReadOnlySpan<int?>)[shared, terms.Offset, terms.Multipath])
        {
            if (length is not { } term)
                continue;
            link.RangeM += state[term];
            columns[count++] = (term, Vec3.Axis(0));
        }

        // u′ = u + ω × u + Σ gₖ·(aₖ·u)·aₖ, over the AP's own axes aₖ
        Mat3 axes = terms.Ap.Orientation.Transposed();
        ReadOnlySpan<Vec3> apAxes = [axes.Y, axes.Z];
        Mat3 stretch = Mat3.Identity;
        for (int k = 0; k < terms.Turns.Length; k++)
        {
            Vec3 turn = apAxes[k].Cross(link.Radial);
            link.Heading += state[terms.Turns[k]] * turn;
            columns[count++] = (terms.Turns[k], link.TurnOf(turn));
        }

        for (int k = 0; k < terms.Gains.Length; k++)
        {
            Vec3 axis = apAxes[k];
            double along = axis.Dot(link.Radial);
            Vec3 turn = along * (axis - along * link.Radial);
            link.Heading += state[terms.Gains[k]] * turn;
            stretch += state[terms.Gains[k]] * Mat3.Outer(axis);
            columns[count++] = (terms.Gains[k], link.TurnOf(turn));
        }

        link.Heading = link.Heading.Normalised();
        for (int k = 0; k < 3; k++)
        {
            Vec3 turn = stretch * (Vec3.Axis(k) - link.Radial[k] * link.Radial) / link.DistanceM;
            columns[count++] = (Gaussian.Position + k, link.TurnOf(turn) with { X = link.Radial[k] });
        }

        link.Covariance = state.Project(columns[..count]);
        return WithSecondOrder(link, state.Block(Gaussian.Position, Gaussian.Position));
    }

    // The variance ½·tr((∇²h·P)²) that linearising leaves out. It makes a vague UE near an AP move gently.
    private static LinkPrediction WithSecondOrder(LinkPrediction link, in Mat3 positionM2)
    {
        double alongM2 = positionM2.Quadratic(link.Radial);
        double across = (positionM2.Trace - alongM2) / (link.DistanceM * link.DistanceM);
        return link with
        {
            RangeBlurM2 = across * (positionM2.Trace - alongM2) / 2,
            AngleBlur = across * alongM2 / (link.DistanceM * link.DistanceM),
        };
    }
}
