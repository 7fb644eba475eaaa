namespace DMimo.Host;

internal static class Assignment
{
    /// <summary>The pairs of rows and columns with the least total cost, as many as the shorter side has, by shortest augmenting paths.</summary>
    public static IEnumerable<(int Row, int Column)> Cheapest(int rows, int columns, Func<int, int, double> cost)
    {
        if (rows > columns)
            return Cheapest(columns, rows, (row, column) => cost(column, row)).Select(pair => (pair.Column, pair.Row));
        int[] rowOf = [.. Enumerable.Repeat(-1, columns + 1)], cameFrom = new int[columns];
        double[] rowPrice = new double[rows], columnPrice = new double[columns + 1];
        for (int row = 0; row < rows; row++)
        {
            // The extra column holds the new row until a free column is reached.
            int at = columns;
            rowOf[at] = row;
            double[] slack = [.. Enumerable.Repeat(double.PositiveInfinity, columns)];
            bool[] isReached = new bool[columns + 1];
            while (rowOf[at] >= 0)
            {
                isReached[at] = true;
                int next = -1;
                for (int column = 0; column < columns; column++)
                {
                    if (!isReached[column] && cost(rowOf[at], column) - rowPrice[rowOf[at]] - columnPrice[column] is var reduced && reduced < slack[column])
                        (slack[column], cameFrom[column]) = (reduced, at);
                    next = !isReached[column] && (next < 0 || slack[column] < slack[next]) ? column : next;
                }

                double change = slack[next];
                for (int column = 0; column <= columns; column++)
                {
                    if (isReached[column])
                        (rowPrice[rowOf[column]], columnPrice[column]) = (rowPrice[rowOf[column]] + change, columnPrice[column] - change);
                    else
                        slack[column] -= change;
                }

                at = next;
            }

            for (; at != columns; at = cameFrom[at])
                rowOf[at] = rowOf[cameFrom[at]];
        }

        return Enumerable.Range(0, columns).Where(column => rowOf[column] >= 0).Select(column => (rowOf[column], column));
    }
}
