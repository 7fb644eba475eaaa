using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>
/// The covariance over taps of all that is no extracted path: white noise, and diffuse power on a grid of delays. As in RiMAX
/// (Richter, 2005) the fit is weighted by its inverse. The profile has no set shape: it is estimated from the residual.
/// </summary>
internal sealed class DiffuseModel(int taps, int gridPoints)
{
    // Around the first path the residual is mostly side lobes of later power, so the first guess starts low there and rises.
    private const double EarlyShare = 0.003;
    private const double RiseTaps = 2;

    private readonly double[] _powers = new double[gridPoints];
    private readonly float[] _gridEnergies = new float[ComplexView.Pad(gridPoints)];
    private readonly ComplexMatrix _weightedGrid = new(gridPoints, taps);
    private readonly ComplexMatrix _scales = new(1, Math.Max(gridPoints, Math.Max(taps, PatternTable.MostTerms + 1)));
    private readonly ComplexMatrix _elimination = new(taps, 2 * ComplexView.Pad(taps));
    private readonly ComplexMatrix _whitening = new(taps, taps + ComplexView.Padding); // transposed, with room to slice at any column
    private readonly ComplexMatrix _pivot = new(1, 1);
    private double _noise;
    private bool _isWhite;
    private Product _asLeft;

    /// <summary>The whitened shapes, with a column for each grid point.</summary>
    public ComplexMatrix Grid { get; } = new(taps, gridPoints);

    /// <summary>What a product may assume of <see cref="Grid"/> as its right factor. Real shapes have a real covariance and whitening.</summary>
    public Product AsRight { get; private set; }

    public float GridEnergy(int point) => _gridEnergies[point] + 1e-20f;

    /// <summary>Starts a snapshot with white noise alone.</summary>
    public void Reset(DelayBasis basis, double noise)
    {
        (_noise, _isWhite) = (noise, true);
        (_asLeft, AsRight) = basis.IsReal ? (Product.RealLeft, Product.RealRight) : default;
        _scales.Floats.Clear();
        _scales.Floats[.._scales.Columns].Fill((float)(1 / Math.Sqrt(noise)));
        WhitenGrid(basis);
    }

    public void WhitenRows(in ComplexView shapes, in ComplexView target)
    {
        if (_isWhite)
        {
            Kernels.ScaleRows(shapes, _scales, target);
            return;
        }

        // The factor is triangular: a tap depends only on those before it.
        for (int first = 0; first < taps; first += ComplexView.Padding)
        {
            int count = Math.Min(ComplexView.Padding, taps - first);
            Kernels.Multiply(shapes, _whitening.Slice(0, first + count).ColumnSlice(first, count), target.ColumnSlice(first, count), AsRight);
        }
    }

    public void WhitenTaps(in ComplexView data, in ComplexView target, Product form = Product.Plain)
    {
        const int Block = 4;
        if (_isWhite)
        {
            Kernels.ScaleRows(data, _scales, target);
            return;
        }

        for (int first = 0; first < taps; first += Block)
        {
            int count = Math.Min(Block, taps - first);
            Kernels.Multiply(_whitening.View.ColumnSlice(first, count), data.Slice(0, first + count), target.Slice(first, count), Product.Transposed | _asLeft | form);
        }
    }

    /// <summary>Improves the profile from each grid point's residual power over the power that the model expects there.</summary>
    public void Update(DelayBasis basis, ReadOnlySpan<float> excess, double firstDelay)
    {
        for (int point = 0; point < gridPoints; point++)
        {
            double smooth = (2 * excess[point] + excess[Math.Max(point - 1, 0)] + excess[Math.Min(point + 1, gridPoints - 1)]) / 4;
            if (_isWhite)
            {
                double trust = gridPoints == 1 ? DelayBasis.GridPointsPerTap : Math.Clamp(((double)point / DelayBasis.GridPointsPerTap - firstDelay) / RiseTaps, EarlyShare, 1);
                _powers[point] = _noise * trust * Math.Max(smooth - 1, 0.05) / DelayBasis.GridPointsPerTap;
            }
            else
            {
                // The fixed point of this product is the profile of maximum likelihood.
                _powers[point] *= smooth;
            }
        }

        _isWhite = false;
        Factor(basis);
        WhitenGrid(basis);
    }

    // Eliminating on [R | I] leaves [Lᴴ | L⁻¹], where R = L·Lᴴ.
    private void Factor(DelayBasis basis)
    {
        int padded = ComplexView.Pad(taps);
        ComplexView scales = _scales, rows = _elimination, pivot = _pivot, grid = _weightedGrid;
        double largest = 0;
        for (int point = 0; point < gridPoints; point++)
        {
            scales[0, point] = Math.Sqrt(_powers[point]);
            largest = Math.Max(largest, _powers[point]);
        }

        // The adjoint product gives the conjugate of R, so the inverse factor is conjugated when it is copied out.
        Kernels.ScaleRows(basis.Grid, scales, grid);
        _elimination.Floats.Clear();
        for (int first = 0; first < taps; first += ComplexView.Padding)
        {
            int count = Math.Min(ComplexView.Padding, taps - first);
            Kernels.Multiply(grid.ColumnSlice(0, first + count), grid.ColumnSlice(first, count), rows.Slice(0, first + count).ColumnSlice(first, count), Product.Adjoint | _asLeft | AsRight);
        }

        double floor = Math.Max(_noise, 1e-5 * largest);
        for (int tap = 0; tap < taps; tap++)
        {
            rows[tap, tap] += floor;
            rows[tap, padded + tap] = 1;
        }

        for (int k = 0; k < taps; k++)
        {
            // Only the columns from the pivot to the identity's diagonal still change.
            int first = k & -ComplexView.Padding;
            ComplexView band = rows.ColumnSlice(first, padded + k + 1 - first);
            Kernels.Multiply(rows.Slice(0, k).ColumnSlice(k, 1), band.Slice(0, k), band.Row(k), Product.Adjoint | Product.Subtract | _asLeft | AsRight);
            pivot[0, 0] = 1 / Math.Sqrt(Math.Max(rows[k, k].Real, floor / 2));
            Kernels.ScaleRows(band.Row(k), pivot, band.Row(k));
        }

        CopyFactorOut();
    }

    private void CopyFactorOut()
    {
        Span<float> target = _whitening.Floats;
        int stride = _whitening.RowLength, padded = ComplexView.Pad(taps);
        for (int k = 0; k < taps; k++)
        {
            ReadOnlySpan<float> row = _elimination.RowFloats(k), real = row.Slice(padded, k + 1), imaginary = row.Slice(3 * padded, k + 1);
            for (int tap = 0, at = k; tap < real.Length; tap++, at += stride)
                (target[at], target[at + (stride >> 1)]) = (real[tap], -imaginary[tap]);
        }
    }

    private void WhitenGrid(DelayBasis basis)
    {
        WhitenTaps(basis.GridByTap, Grid, AsRight);
        Kernels.ColumnPowers(Grid, _gridEnergies);
    }
}
