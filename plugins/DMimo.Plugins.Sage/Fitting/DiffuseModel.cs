using System.Numerics;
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
    private readonly double[] _gridEnergies = new double[gridPoints];
    private readonly ComplexMatrix _scales = new(1, gridPoints);
    private readonly ComplexMatrix _elimination = new(taps, 2 * ComplexView.Pad(taps));
    private readonly ComplexMatrix _whitening = new(taps, taps); // transposed
    private readonly ComplexMatrix _pivot = new(1, 1);
    private readonly ComplexMatrix _multipliers = new(1, taps);
    private double _noise;
    private bool _isWhite;

    /// <summary>The whitened shape of each grid point.</summary>
    public ComplexMatrix Grid { get; } = new(gridPoints, taps);

    public double GridEnergy(int point) => _gridEnergies[point];

    /// <summary>Starts a snapshot with white noise alone.</summary>
    public void Reset(DelayBasis basis, double noise)
    {
        (_noise, _isWhite) = (noise, true);
        _whitening.Floats.Clear();
        ComplexView whitening = _whitening;
        for (int tap = 0; tap < taps; tap++)
            whitening[tap, tap] = 1 / Math.Sqrt(noise);
        WhitenGrid(basis);
    }

    public void WhitenRows(in ComplexView shapes, in ComplexView target) => Kernels.Multiply(shapes, _whitening, target);

    public void WhitenTaps(in ComplexView data, in ComplexView target) => Kernels.Multiply(_whitening, data, target, Product.Transposed);

    /// <summary>Improves the profile from each grid point's residual power over the power that the model expects there.</summary>
    public void Update(DelayBasis basis, ReadOnlySpan<double> excess, double firstDelay)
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
        ComplexView scales = _scales, rows = _elimination, pivot = _pivot, multipliers = _multipliers, whitening = _whitening;
        double largest = 0;
        for (int point = 0; point < gridPoints; point++)
        {
            scales[0, point] = Math.Sqrt(_powers[point]);
            largest = Math.Max(largest, _powers[point]);
        }

        // The adjoint product gives the conjugate of R, so the inverse factor is conjugated when it is copied out.
        Kernels.ScaleRows(basis.Grid, scales, Grid);
        _elimination.Floats.Clear();
        Kernels.Multiply(Grid, Grid, rows.ColumnSlice(0, taps), Product.Adjoint);
        double floor = Math.Max(_noise, 1e-5 * largest);
        for (int tap = 0; tap < taps; tap++)
        {
            rows[tap, tap] += floor;
            rows[tap, padded + tap] = 1;
        }

        for (int k = 0; k < taps; k++)
        {
            // Only the columns from the pivot to the identity's diagonal still change.
            int first = k & -ComplexView.Padding, below = taps - k - 1;
            ComplexView band = rows.ColumnSlice(first, padded + k + 1 - first);
            pivot[0, 0] = 1 / Math.Sqrt(Math.Max(rows[k, k].Real, floor / 2));
            Kernels.ScaleRows(band.Row(k), pivot, band.Row(k));
            for (int i = 0; i < below; i++)
                multipliers[0, i] = rows[k, k + 1 + i];
            Kernels.Multiply(multipliers.ColumnSlice(0, below), band.Row(k), band.Slice(k + 1, below), Product.Adjoint | Product.Subtract);
            for (int tap = 0; tap <= k; tap++)
                whitening[tap, k] = Complex.Conjugate(rows[k, padded + tap]);
        }
    }

    private void WhitenGrid(DelayBasis basis)
    {
        WhitenRows(basis.Grid, Grid);
        for (int point = 0; point < gridPoints; point++)
            _gridEnergies[point] = Kernels.Energy(Grid.RowFloats(point)) + 1e-20;
    }
}
