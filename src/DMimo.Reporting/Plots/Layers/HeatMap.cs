namespace DMimo.Reporting.Plots;

/// <summary>
/// Equal cells that fill a rectangle, in viridis. <c>values[row, column]</c> counts rows from <paramref name="yMin"/> and columns
/// from <paramref name="xMin"/>; the four bounds are the outer edges. A cell that is NaN or infinite stays blank.
/// </summary>
internal sealed class HeatMap(double[,] values, double xMin, double xMax, double yMin, double yMax, Axis colourBar) : Layer
{
    public override Axis ColourBar => colourBar;

    /// <summary>Draws labelled contour lines, at <see cref="Levels"/> or else at round values.</summary>
    public bool HasContours { get; init; }

    /// <summary>The values of the contour lines. Giving them turns the lines on.</summary>
    public double[]? Levels { get; init; }

    /// <summary>What follows the number on a contour line, such as " m".</summary>
    public string LevelUnit { get; init; } = "";

    /// <summary>Below 1, the colours and their bar are paler, so that what lies on the map stands out.</summary>
    public double Opacity { get; init; } = 1;

    public override void Measure(Frame frame)
    {
        frame.X.IncludeEdges(xMin, xMax);
        frame.Y.IncludeEdges(yMin, yMax);
        frame.ColourOpacity = Opacity;
        for (int row = 0; row < values.GetLength(0); row++)
        {
            for (int column = 0; column < values.GetLength(1); column++)
                frame.Colours.Include(values[row, column]);
        }
    }

    public override void Draw(Frame frame, string colour)
    {
        int rows = values.GetLength(0), columns = values.GetLength(1);
        if (values.Length == 0 || !frame.TryPlace(xMin, yMin, out double x0, out double y0) || !frame.TryPlace(xMax, yMax, out double x1, out double y1))
            return;
        double[,] shares = new double[rows, columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                shares[y1 < y0 ? rows - 1 - row : row, x1 < x0 ? columns - 1 - column : column] = frame.Colours.ShareOf(values[row, column]);
        }

        var box = new Box(Math.Min(x0, x1), Math.Min(y0, y1), Math.Max(x0, x1), Math.Max(y0, y1));
        ViridisImage.Draw(frame.Svg, shares, box, Opacity);
        foreach (double level in Levels ?? (HasContours ? frame.Colours.Ticks(6) : []))
            Contour.Draw(frame, shares, box, frame.Colours.ShareOf(level), Scale.Format(level) + LevelUnit);
    }
}
