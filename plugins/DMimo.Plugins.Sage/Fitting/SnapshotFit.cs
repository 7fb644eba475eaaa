using System.Numerics;
using System.Runtime.InteropServices;
using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>Explains one snapshot's taps as paths, diffuse multipath and noise. It holds one lane's working memory.</summary>
internal sealed class SnapshotFit
{
    // Single precision and the pattern's own error both end here.
    private const double DynamicRange = 1e-5;
    private const int StepsForNewPath = 2;
    private const int MostFailures = 2;
    private const double GridShare = 0.65;

    private readonly SageSettings _settings;
    private readonly double _threshold;
    private readonly BeamGrid _beams;
    private readonly BeamGrid.Output _beamOutput;
    private readonly DiffuseModel _diffuse;
    private readonly PathModel _model;
    private readonly GroupRefiner _refiner;
    private readonly ComplexMatrix _residual; // whitened
    private readonly ComplexMatrix _savedResidual;
    private readonly DelaySearch _search;
    private readonly List<PathState> _paths = [];
    private readonly List<PathState> _dropped = [];
    private DelayBasis _basis;
    private int _livePorts;

    public SnapshotFit(SageSettings settings, DelayBasis basis, PatternTable pattern, BeamGrid beams, IReadOnlyList<double>? portTimesS, double dopplerStdHz)
    {
        int taps = basis.Taps, ports = pattern.PortCount, points = basis.Grid.Rows;
        (_settings, _threshold, _basis, _beams, _beamOutput) = (settings, Decibels.ToPower(settings.ThresholdDb), basis, beams, beams.NewOutput());
        _diffuse = new(taps, points);
        _model = new(pattern, _diffuse, taps, portTimesS);
        _refiner = new(_model, taps, ports, dopplerStdHz);
        _search = new(_diffuse, taps, ports, pattern.Terms);
        (Taps, _residual, _savedResidual) = (new(taps + DelayBasis.NoiseTaps, ports), new(taps, ports), new(taps, ports));
    }

    /// <summary>The data, which the caller fills: the window's taps and then the noise taps.</summary>
    public ComplexMatrix Taps { get; }

    /// <summary>The factor by which the last fit scaled the data, and so the paths' weights.</summary>
    public double Scale { get; private set; } = 1;

    private ComplexView Window => Taps.Slice(0, _basis.Taps);

    private Span<PathState> Paths => CollectionsMarshal.AsSpan(_paths);

    /// <summary>The paths, valid until the next call.</summary>
    public IReadOnlyList<PathState> Fit(DelayBasis basis)
    {
        _basis = basis;
        _paths.ForEach(_model.Recycle);
        _paths.Clear();
        if (!Start())
            return _paths;

        // Some room is kept for weak, early paths that only the weighting brings out.
        AddPaths(_settings.DiffuseWeighting ? _settings.MaxPaths - _settings.MaxPaths / 4 : _settings.MaxPaths);
        if (_settings.DiffuseWeighting && _paths.Count > 0)
        {
            EstimateDiffuse();
            _search.Correlate(_residual, _livePorts);
            EstimateDiffuse();
            RefineGroups(isFinal: false);
            AddPaths(_settings.MaxPaths);
        }
        else
        {
            RefineGroups(isFinal: false);
        }

        DropFaint();
        RefineGroups(isFinal: true);
        RemoveDropped();
        return _paths;
    }

    /// <summary>How much of the taps' energy the paths take away, without any weighting. Call it last.</summary>
    public double ExplainedEnergy()
    {
        Window.CopyTo(_savedResidual);
        double before = Kernels.Energy(_savedResidual.Floats);
        foreach (PathState path in _paths)
        {
            _basis.ShapesAt(path.Parameters.Delay, path.Shapes);
            path.SubtractFrom(_savedResidual);
        }

        return before - Kernels.Energy(_savedResidual.Floats);
    }

    private bool Start()
    {
        Span<float> floats = Taps.Floats;
        float largest = Reductions.LargestMagnitude(floats);
        if (!float.IsNormal(largest))
            return false;
        Scale = 1 / largest;
        foreach (ref Vector<float> values in MemoryMarshal.Cast<float, Vector<float>>(floats))
            values *= (float)Scale;

        _livePorts = _model.FindLivePorts(Window);
        if (_livePorts == 0)
            return false;
        double weakest = double.PositiveInfinity, strongest = 0;
        for (int tap = 0; tap < _basis.Taps; tap++)
        {
            double power = TapPower(Taps, tap);
            (weakest, strongest) = (Math.Min(weakest, power), Math.Max(strongest, power));
        }

        // With few or masked tones the paths reach the noise taps too; then the quietest tap is the better guide.
        double noise = Kernels.Energy(Taps.RowFloats(_basis.Taps, DelayBasis.NoiseTaps)) / (DelayBasis.NoiseTaps * _livePorts);
        _diffuse.Reset(_basis, Math.Max(Math.Min(noise, (2 + 64.0 / (_livePorts * _livePorts)) * weakest), DynamicRange * strongest));
        _diffuse.WhitenTaps(Window, _residual);
        return true;
    }

    // Successive cancellation. It ends when the best candidates at separate delays are no longer significant.
    private void AddPaths(int most)
    {
        _search.Correlate(_residual, _livePorts);
        for (int failures = 0; _paths.Count < most && failures < MostFailures && _search.StrongestPoint() is >= 0 and int point;)
        {
            if (TryAddPath(point))
            {
                _search.Subtract(_paths[^1]);
                continue;
            }

            failures++;
            _search.RuleOut(point);
        }
    }

    private bool TryAddPath(int point)
    {
        ComplexMatrix ports = _search.PortsAt(point);
        ReadOnlySpan<float> energies = _beams.Energies(ports, _beamOutput);
        int beam = Reductions.IndexOfLargest(energies);

        // The grids catch most of a path's energy, so a candidate that is far from the threshold here is not worth refining.
        double delay = (double)point / DelayBasis.GridPointsPerTap, energy = energies[beam] / _diffuse.GridEnergy(point);
        if (energy < GridShare * _threshold * Math.Max(1, ResidualLevel(delay, withoutEnergy: energy)))
            return false;

        double before = Kernels.Energy(_residual.Floats);
        _residual.CopyTo(_savedResidual);
        _paths.Add(_model.CreateFitted(_basis, delay, _beams.Directions[beam], ports, _diffuse.GridEnergy(point)));
        _paths[^1].SubtractFrom(_residual);
        _refiner.Refine(_basis, Paths[^1..], _residual, StepsForNewPath, tolerance: Math.Max(1, _search.Excess[point] / 10));
        if (before - Kernels.Energy(_residual.Floats) >= _threshold * Math.Max(1, ResidualLevel(_paths[^1].Parameters.Delay)))
            return true;
        _savedResidual.CopyTo(_residual);
        _model.Recycle(_paths[^1]);
        _paths.RemoveAt(_paths.Count - 1);
        return false;
    }

    // What is left around a delay, so that the false-alarm rate does not depend on how much diffuse power there is.
    private double ResidualLevel(double delay, double withoutEnergy = 0)
    {
        const double Reach = 3;
        double sum = -Reach * withoutEnergy / _livePorts, weights = 0;
        for (int tap = Math.Max(0, (int)(delay - Reach) + 1); tap < Math.Min(_basis.Taps, delay + Reach); tap++)
        {
            double weight = Reach - Math.Abs(tap - delay);
            (sum, weights) = (sum + weight * TapPower(_residual, tap), weights + weight);
        }

        return weights > 0 ? sum / weights : TapPower(_residual, 0);
    }

    // From the latest correlations.
    private void EstimateDiffuse()
    {
        _diffuse.Update(_basis, _search.Excess, _paths.Min(path => path.Parameters.Delay));
        _diffuse.WhitenTaps(Window, _residual);
        foreach (PathState path in _paths)
        {
            _model.UpdateShapes(_basis, path);
            path.SubtractFrom(_residual);
        }
    }

    private void RefineGroups(bool isFinal)
    {
        Paths.Sort(static (a, b) => a.Parameters.Delay.CompareTo(b.Parameters.Delay));
        RefineSplit(Paths, isFinal);
    }

    // Paths are divided at their widest gaps in delay. Late groups go first, so that the line of sight has the last word.
    private void RefineSplit(Span<PathState> paths, bool isFinal)
    {
        const double IndependentTaps = 2;
        int cut = 0;
        double widest = -1;
        for (int i = 1; i < paths.Length; i++)
        {
            double gap = paths[i].Parameters.Delay - paths[i - 1].Parameters.Delay;
            (cut, widest) = gap > widest ? (i, gap) : (cut, widest);
        }

        if (paths.Length > GroupRefiner.MostPaths || widest > IndependentTaps)
        {
            RefineSplit(paths[cut..], isFinal);
            RefineSplit(paths[..cut], isFinal);
        }
        else if (!paths.IsEmpty)
        {
            _refiner.Refine(_basis, paths, _residual, _settings.Iterations, tolerance: 1);
            if (isFinal)
                Thin(paths);
        }
    }

    // A path that only makes up for a neighbour's error would also blur that neighbour. Such paths go, the weakest first.
    private void Thin(Span<PathState> group)
    {
        while (true)
        {
            _refiner.Assess(group);
            int weakest = -1;
            for (int i = 0; i < group.Length && group.Length > 1; i++)
                weakest = group[i].OwnGain < _threshold && (weakest < 0 || group[i].Snr < group[weakest].Snr) ? i : weakest;
            if (weakest < 0)
                return;
            (group[weakest], group[^1]) = (group[^1], group[weakest]);
            Drop(group[^1]);
            group = group[..^1];
            _refiner.Refine(_basis, group, _residual, _settings.Iterations, tolerance: 1);
        }
    }

    // Some paths sink into the diffuse power once that is known.
    private void DropFaint()
    {
        foreach (PathState path in _paths)
        {
            if (!(path.Snr >= _threshold / 2))
                Drop(path);
        }

        RemoveDropped();
    }

    private void Drop(PathState path)
    {
        path.AddTo(_residual);
        _dropped.Add(path);
    }

    private void RemoveDropped()
    {
        foreach (PathState path in _dropped)
        {
            _paths.Remove(path);
            _model.Recycle(path);
        }

        _dropped.Clear();
    }

    private double TapPower(ComplexMatrix rows, int row) => Kernels.Energy(rows.RowFloats(row)) / _livePorts;
}
