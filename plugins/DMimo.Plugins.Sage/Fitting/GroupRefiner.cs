using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>
/// SAGE's maximisation step for one hidden data space: Levenberg-Marquardt on all parameters of a few paths together, with
/// the others held. Paths that overlap would crawl if they took turns.
/// </summary>
internal sealed class GroupRefiner
{
    public const int MostPaths = 8;

    private const int PerPath = NormalEquations.PerPath;
    private const double LongestDelayStep = 0.4;
    private const double NotWorthAStep = 0.05;

    // Wide priors keep the equations regular when a parameter cannot be observed.
    private const double DelayPrecision = 0.5 / 100;
    private const double AnglePrecision = 0.5;
    private const double WeightPrecision = PathModel.WeightPrecision;

    private readonly PathModel _model;
    private readonly NormalEquations _equations;
    private readonly double _dopplerPrecision;
    private readonly double[] _factor = new double[PerPath * PerPath * MostPaths * MostPaths];
    private readonly double[] _step = new double[PerPath * MostPaths];
    private readonly double[] _columns = new double[PerPath * PerPath * MostPaths];
    private readonly PathState[] _trials = new PathState[MostPaths];
    private readonly ComplexMatrix _trialResidual;
    private bool _isFactorUndamped;

    public GroupRefiner(PathModel model, int taps, int ports, double dopplerStdHz)
    {
        _model = model;
        _equations = new(MostPaths, model.Terms, ports);
        _trialResidual = new(taps, ports);
        _dopplerPrecision = 0.5 / (dopplerStdHz * dopplerStdHz);
    }

    /// <summary>Moves the paths, and the residual with them, until a step gains less log-likelihood than the tolerance.</summary>
    public void Refine(DelayBasis basis, Span<PathState> paths, ComplexMatrix residual, int iterations, double tolerance)
    {
        double cost = Cost(paths, residual), damping = 0;
        bool hasMoved = true;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            if (hasMoved)
                Linearise(paths, residual);
            double promised = Solve(damping);
            if (promised > 0 && promised < NotWorthAStep * tolerance)
                return;
            hasMoved = promised > 0 && TryStep(basis, paths, residual, ref cost);
            if (promised is > 0 && promised < tolerance)
                return;
            damping = hasMoved ? damping / 10 : Math.Max(0.1, 10 * damping);
        }
    }

    /// <summary>Gives the paths that were just refined their covariances, from the inverse of their joint Fisher information, and their own gains.</summary>
    public void Assess(ReadOnlySpan<PathState> paths)
    {
        for (double damping = 0; !_isFactorUndamped && !TryFactor(damping) && damping < 1;)
            damping = Math.Max(1e-5, 10 * damping);
        Span<double> block = stackalloc double[PerPath * PerPath];
        for (int i = 0; i < paths.Length; i++)
        {
            InvertBlock(i, paths.Length > 1 ? PerPath : 4, block);
            for (int k = 0; k < 16; k++)
                paths[i].Covariance[k] = 0.5 * block[PerPath * Math.Max(k / 4, k % 4) + Math.Min(k / 4, k % 4)];
            paths[i].OwnGain = paths.Length > 1 ? WaldStatistic(block, paths[i].Parameters) : paths[i].Snr;
        }
    }

    private static double WaldStatistic(Span<double> block, in PathParameters path)
    {
        if (!Cholesky.TryFactor(block, PerPath))
            return 0;
        Span<double> weights = [0, 0, 0, 0, path.V.Real, path.V.Imaginary, path.H.Real, path.H.Imaginary];
        Cholesky.SolveLower(block, weights, 4);
        return Cholesky.Dot(weights, weights);
    }

    // The lower triangle of one path's block of the inverse, for its first parameters.
    private void InvertBlock(int path, int parameters, Span<double> block)
    {
        int size = _equations.Size;
        for (int k = 0; k < parameters; k++)
        {
            Span<double> column = _columns.AsSpan(k * size, size);
            column.Clear();
            column[PerPath * path + k] = 1;
            Cholesky.SolveLower(_factor, column, PerPath * path + k);
            for (int l = 0; l <= k; l++)
                block[PerPath * k + l] = Cholesky.Dot(column[(PerPath * path)..], _columns.AsSpan(l * size, size)[(PerPath * path)..]);
        }
    }

    private double Cost(ReadOnlySpan<PathState> paths, ComplexMatrix residual)
    {
        double cost = Kernels.Energy(residual.Floats);
        foreach (PathState path in paths)
        {
            PathParameters p = path.Parameters;
            cost += _dopplerPrecision * p.DopplerHz * p.DopplerHz + WeightPrecision * (p.V.Power() + p.H.Power());
        }

        return cost;
    }

    private void Linearise(ReadOnlySpan<PathState> paths, ComplexMatrix residual)
    {
        _equations.Build(paths, residual);
        Span<double> matrix = _equations.Matrix, gradient = _equations.Gradient;
        ReadOnlySpan<double> precisions = [DelayPrecision, AnglePrecision, AnglePrecision, _dopplerPrecision, WeightPrecision, WeightPrecision, WeightPrecision, WeightPrecision];
        for (int i = 0; i < paths.Length; i++)
        {
            PathParameters p = paths[i].Parameters;
            ReadOnlySpan<double> offsets = [0, 0, 0, p.DopplerHz, p.V.Real, p.V.Imaginary, p.H.Real, p.H.Imaginary];
            for (int k = 0, at = PerPath * i; k < PerPath; k++, at++)
            {
                // The relative part covers the rounding of single-precision products.
                matrix[at * (gradient.Length + 1)] = matrix[at * (gradient.Length + 1)] * (1 + 1e-6) + precisions[k];
                gradient[at] -= precisions[k] * offsets[k];
            }
        }
    }

    private bool TryFactor(double damping)
    {
        int size = _equations.Size;
        _equations.Matrix.CopyTo(_factor);
        for (int i = 0; i < size; i++)
            _factor[i * (size + 1)] *= 1 + damping;
        bool isFactored = Cholesky.TryFactor(_factor, size);
        _isFactorUndamped = isFactored && damping == 0;
        return isFactored;
    }

    /// <summary>Finds the step and returns the gain that it promises, or 0 if there is none.</summary>
    private double Solve(double damping)
    {
        if (!TryFactor(damping))
            return 0;
        Span<double> step = _step.AsSpan(0, _equations.Size);
        _equations.Gradient.CopyTo(step);
        Cholesky.Solve(_factor, step);
        return Cholesky.Dot(step, _equations.Gradient);
    }

    private bool TryStep(DelayBasis basis, Span<PathState> paths, ComplexMatrix residual, ref double cost)
    {
        Span<PathState> trials = _trials.AsSpan(0, paths.Length);
        residual.CopyTo(_trialResidual);
        for (int i = 0; i < paths.Length; i++)
        {
            trials[i] = _model.Create(basis, Moved(paths[i].Parameters, _step.AsSpan(PerPath * i, PerPath), basis.Taps));
            paths[i].AddTo(_trialResidual);
            trials[i].SubtractFrom(_trialResidual);
        }

        double trialCost = Cost(trials, _trialResidual);
        bool isBetter = trialCost <= cost;
        foreach (PathState loser in isBetter ? paths : trials)
            _model.Recycle(loser);
        if (isBetter)
        {
            trials.CopyTo(paths);
            _trialResidual.CopyTo(residual);
            cost = trialCost;
        }

        return isBetter;
    }

    private PathParameters Moved(in PathParameters from, ReadOnlySpan<double> step, int taps)
    {
        // The model is linear only within a fraction of a tap and of a beam.
        double across = Math.Sin(from.Direction.ThetaRad) * step[2], turnRad = Math.Sqrt(step[1] * step[1] + across * across);
        double share = 1 / Math.Max(1, Math.Max(Math.Abs(step[0]) / LongestDelayStep, Math.Max(turnRad * _model.HighestMode / 1.5, Math.Abs(step[2]))));
        double thetaRad = from.Direction.ThetaRad + share * step[1], phiRad = from.Direction.PhiRad + share * step[2];
        Complex v = from.V + share * new Complex(step[4], step[5]), h = from.H + share * new Complex(step[6], step[7]);
        if (thetaRad is < 0 or > Math.PI)
            (thetaRad, phiRad, v, h) = (thetaRad < 0 ? -thetaRad : Math.Tau - thetaRad, phiRad + Math.PI, -v, -h);
        phiRad -= Math.Tau * Math.Round(phiRad / Math.Tau);
        return new(Math.Clamp(from.Delay + share * step[0], 0, taps - 1), new(Math.Clamp(thetaRad, 0, Math.PI), phiRad), from.DopplerHz + share * step[3], v, h);
    }
}
