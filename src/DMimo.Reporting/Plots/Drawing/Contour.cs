namespace DMimo.Reporting.Plots;

/// <summary>One labelled contour line, by marching squares between the cells' centres.</summary>
internal static class Contour
{
    public static void Draw(Frame frame, double[,] shares, Box box, double level, string label)
    {
        List<double> points = Segments(shares, box, level);
        if (points.Count == 0)
            return;
        frame.Svg.Stroke(level < 0.45 && frame.ColourOpacity > 0.7 ? Palette.White : "#333", 0.6);
        for (int i = 0; i < points.Count; i += 4)
            frame.Svg.Move(points[i], points[i + 1]).Line(points[i + 2], points[i + 3]);
        frame.Svg.End();

        // Golden-ratio steps try places all along the line.
        for (int attempt = 0; attempt < 24; attempt++)
        {
            int at = 4 * (int)((0.3 + level + 0.618 * attempt) % 1 * (points.Count / 4));
            if (at >= 0 && frame.TryWrite(points[at], points[at + 1], label, 10, "#333"))
                return;
        }
    }

    /// <summary>x, y, x, y for each piece of the line.</summary>
    public static List<double> Segments(double[,] shares, Box box, double level)
    {
        int rows = shares.GetLength(0), columns = shares.GetLength(1);
        List<double> points = [];
        for (int row = 0; row + 1 < rows; row++)
        {
            for (int column = 0; column + 1 < columns; column++)
            {
                if (!double.IsFinite(shares[row, column] + shares[row + 1, column] + shares[row, column + 1] + shares[row + 1, column + 1]))
                    continue;
                for (int edge = 0; edge < 4; edge++)
                {
                    // Corners go round the square, so its crossings come in pairs.
                    int r0 = row + edge / 2, c0 = column + (edge + 1) / 2 % 2, r1 = row + (edge + 1) % 4 / 2, c1 = column + (edge + 2) / 2 % 2;
                    double from = shares[r0, c0], to = shares[r1, c1];
                    if (from < level == to < level)
                        continue;
                    double along = (level - from) / (to - from);
                    points.Add(box.Left + (c0 + along * (c1 - c0) + 0.5) * box.Width / columns);
                    points.Add(box.Top + (r0 + along * (r1 - r0) + 0.5) * box.Height / rows);
                }
            }
        }

        return points;
    }
}
