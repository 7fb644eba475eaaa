using DMimo.Antennas;
using DMimo.Geometry;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace DMimo.Studies;

/// <summary>How well the APs were surveyed: the deviations of a position, of an angle, and of a delay offset as a range.</summary>
internal sealed record SurveyQuality(double PositionM, double OrientationRad, double OffsetM);

/// <summary>
/// A robust bundle adjustment of every AP's delay offset, position and orientation. The survey is the prior, which also fixes
/// whatever the data leave free. Without truth the UEs' positions are unknown too, and are eliminated sighting by sighting.
/// </summary>
internal sealed class PoseAdjustment(Site site, IReadOnlyList<Sighting> sightings, bool hasTruth, SurveyQuality survey)
{
    /// <summary>An AP's parameters: its offset as a range, its move, and its turn about the global axes.</summary>
    public const int PerAp = 7;

    // Two more for each AP: how much an unmeasured pattern stretches directions along its y and z. A profile cannot hold
    // them, but without them the stretch would pass for a wrong height and pitch.
    private const int Unknowns = PerAp + 2;

    // Coupling and ground planes stretch the directions that ideal ports give by tens of per cent, and a measured pattern not at all.
    private const double UnmeasuredStretch = 0.2;
    private const double MeasuredStretch = 1e-6;

    // An unmeasured pattern also turns directions by about a degree, and a correction is clear from three deviations.
    private const double UnmeasuredTurnRad = Math.PI / 180;
    private const double ClearDeviations = 3;
    private const int FirstTurn = 4;

    private const int Rounds = 14;
    private const int PerSighting = 4;
    private const double Freedom = 4;

    private readonly Vector<double> _corrections = Vector<double>.Build.Dense(Unknowns * site.Aps.Count);
    private readonly double[] _priors = [survey.OffsetM, survey.PositionM, survey.PositionM, survey.PositionM, survey.OrientationRad, survey.OrientationRad, survey.OrientationRad];
    private readonly AccessPoint[] _aps = [.. site.Aps];
    private readonly FreeSpace _space = new(site.Area);
    private Matrix<double> _covariance = Matrix<double>.Build.Dense(1, 1);

    // What the stated variances leave out. It starts wide, to reach errors that large, and follows the residuals down.
    private (double RangeM, double AngleRad) _floor = (survey.OffsetM, 3 * survey.OrientationRad);

    /// <summary>The APs in their corrected poses.</summary>
    public IReadOnlyList<AccessPoint> Aps => _aps;

    public (double Correction, double Deviation, double PriorDeviation) Parameter(int ap, int index) =>
        (_corrections[Unknowns * ap + index], Math.Sqrt(_covariance[Unknowns * ap + index, Unknowns * ap + index]), _priors[index]);

    public void Solve(CancellationToken cancellationToken)
    {
        foreach (Sighting sighting in site.Synchronisation == Synchronisation.Aps ? sightings : [])
            GuessClock(sighting);
        for (int round = 0; round < Rounds; round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Step();
        }

        foreach (AccessPoint ap in site.Aps.Where(ap => !hasTruth && ap.Array is IdealArray))
            KeepOnlyClearCorrections(ap);
    }

    /// <summary>The path that is most likely the line of sight, with its residuals, or null if none comes near.</summary>
    public (PathEstimate Path, List<Residual> Residuals)? DirectPath(PathSet set, Sighting sighting)
    {
        double Misfit(List<Residual> residuals) => residuals.Sum(residual => Math.Log(VarianceOf(residual)) + (Freedom + 1) * Math.Log(1 + Square(residual) / Freedom));
        var options = set.Paths.Where(path => !sighting.IsShadowed(set, path)).Select(path => (Path: path, Residuals: ResidualsOf(path, set, sighting)))
            .Where(option => option.Residuals.Count > 0 && option.Residuals.All(residual => Square(residual) < 25)).ToArray();

        // Among paths that fit alike, the strong one is the direct one.
        return options.Length > 0 ? options.MinBy(option => Misfit(option.Residuals) - (option.Path.SnrDb ?? 0) / 2) : null;
    }

    // With neither truth nor a measured pattern, the fit trades the pattern's errors for small errors of pose, which do
    // more harm than the survey's. So a correction must stand out from what the pattern could have caused.
    private void KeepOnlyClearCorrections(AccessPoint ap)
    {
        for (int index = 0; index < PerAp; index++)
        {
            int place = Unknowns * ap.Index + index;
            double patternVariance = index >= FirstTurn ? UnmeasuredTurnRad * UnmeasuredTurnRad : 0;
            if (Math.Abs(_corrections[place]) > ClearDeviations * Math.Sqrt(_covariance[place, place] + patternVariance))
                continue;
            _corrections[place] = 0;
            _covariance[place, place] = _priors[index] * _priors[index];
        }

        Correct(ap);
    }

    private void Correct(AccessPoint ap)
    {
        double[] c = [.. _corrections.SubVector(Unknowns * ap.Index, Unknowns)];
        _aps[ap.Index] = ap with
        {
            DelayOffsetS = ap.DelayOffsetS + c[0] / Physics.LightSpeedMPerS,
            PositionM = ap.PositionM + new Vec3(c[1], c[2], c[3]),
            Orientation = Rotation.FromAngles(c[6], c[5], c[4]) * ap.Orientation,
        };
    }

    private double PriorOf(AccessPoint ap, int index) =>
        index < PerAp ? _priors[index] : ap.Array is IdealArray ? UnmeasuredStretch : MeasuredStretch;

    private List<Residual> ResidualsOf(PathEstimate path, PathSet set, Sighting sighting)
    {
        int ap = set.Envelope.Ap.Index;
        var stretch = new Vec3(0, _corrections[Unknowns * ap + PerAp], _corrections[Unknowns * ap + PerAp + 1]);
        return PathResiduals.Of(path, set, _aps[ap], sighting, site.Synchronisation)
            .ConvertAll(residual => residual with { Error = residual.Error - residual.ByStretch.Dot(stretch) });
    }

    private double VarianceOf(Residual residual) => residual.Variance + Math.Pow(residual.IsRange ? _floor.RangeM : _floor.AngleRad, 2);

    private double Square(Residual residual) => residual.Error * residual.Error / VarianceOf(residual);

    private void GuessClock(Sighting sighting)
    {
        double[] ErrorsM() => [.. sighting.Paths.Where(set => set.Paths.Count > 0)
            .SelectMany(set => PathResiduals.Of(set.Paths.MaxBy(path => path.SnrDb ?? -path.DelayS)!, set, set.Envelope.Ap, sighting, site.Synchronisation))
            .Where(residual => residual.IsRange).Select(residual => residual.Error)];
        sighting.OffsetM = ErrorsM().FirstOrDefault();
        sighting.OffsetM += ErrorsM() is [_, ..] errorsM ? errorsM.Median() : 0;
    }

    private void Step()
    {
        int size = _corrections.Count;
        double[,] normal = new double[size, size];
        double[] gradient = new double[size];
        var all = new List<Residual>();
        Eliminated[] eliminated = [.. sightings.Select(sighting => Accumulate(sighting, normal, gradient, all))];
        for (int i = 0; i < size; i++)
        {
            double precision = 1 / Math.Pow(PriorOf(site.Aps[i / Unknowns], i % Unknowns), 2);
            (normal[i, i], gradient[i]) = (normal[i, i] + precision, gradient[i] - precision * _corrections[i]);
        }

        _covariance = Matrix<double>.Build.DenseOfArray(normal).Inverse();
        Vector<double> step = _covariance * Vector<double>.Build.Dense(gradient);
        _corrections.Add(step, _corrections);
        foreach (AccessPoint ap in site.Aps)
            Correct(ap);

        foreach ((Sighting sighting, Eliminated part) in sightings.Zip(eliminated))
        {
            double[] move = [.. part.Own - part.ByAps * Vector<double>.Build.DenseOfEnumerable(part.Indices.Select(index => step[index]))];
            (sighting.PositionM, sighting.OffsetM) = (sighting.PositionM + new Vec3(move[0], move[1], move[2]), sighting.OffsetM + move[3]);
        }

        // Fitted UEs absorb part of every residual, so what is left understates the noise.
        int unknowns = (hasTruth ? 0 : site.Area.Dimensions) + (site.Synchronisation == Synchronisation.Aps ? 1 : 0);
        double excess = Math.Sqrt(all.Count / Math.Max(all.Count / 10.0 + 1, all.Count - unknowns * sightings.Count));
        _floor = (NextFloor(all.Where(residual => residual.IsRange), _floor.RangeM, excess), NextFloor(all.Where(residual => !residual.IsRange), _floor.AngleRad, excess));
    }

    private static double NextFloor(IEnumerable<Residual> residuals, double floor, double excess)
    {
        Residual[] all = [.. residuals];
        double spread = all.Length > 0 ? excess * 1.48 * all.Select(residual => Math.Abs(residual.Error)).Median() : floor;
        double stated = all.Length > 0 ? all.Select(residual => residual.Variance).Median() : 0;
        return Math.Max(floor / 3, Math.Sqrt(Math.Max(spread * spread - stated, Math.Max(spread * spread / 4, 1e-8))));
    }

    // Adds one sighting's normal equations, with its own unknowns taken out by the Schur complement.
    private Eliminated Accumulate(Sighting sighting, double[,] normal, double[] gradient, List<Residual> all)
    {
        (int Ap, Residual Residual)[] rows = [.. sighting.Paths.SelectMany(set => (DirectPath(set, sighting)?.Residuals ?? []).Select(residual => (set.Envelope.Ap.Index, residual)))];
        int[] aps = [.. rows.Select(row => row.Ap).DefaultIfEmpty().Distinct()], indices = [.. aps.SelectMany(ap => Enumerable.Range(Unknowns * ap, Unknowns))];
        Matrix<double> own = Matrix<double>.Build.DenseIdentity(PerSighting) / site.Area.SizeM.Dot(site.Area.SizeM), cross = Matrix<double>.Build.Dense(PerSighting, indices.Length);
        Vector<double> ownGradient = Vector<double>.Build.Dense(PerSighting);
        foreach ((int ap, Residual r) in rows)
        {
            all.Add(r);
            double weight = (Freedom + 1) / (Freedom + Square(r)) / VarianceOf(r);
            Vec3 byUe = hasTruth ? default : _space.Restrict(r.ByUe);
            double[] a = [r.IsRange ? 1 : 0, -r.ByUe.X, -r.ByUe.Y, -r.ByUe.Z, r.ByTurn.X, r.ByTurn.Y, r.ByTurn.Z, r.ByStretch.Y, r.ByStretch.Z];
            double[] u = [byUe.X, byUe.Y, byUe.Z, r.IsRange && site.Synchronisation == Synchronisation.Aps ? 1 : 0];
            for (int i = 0; i < Unknowns; i++)
            {
                gradient[Unknowns * ap + i] += sighting.Weight * weight * a[i] * r.Error;
                for (int j = 0; j < Unknowns; j++)
                    normal[Unknowns * ap + i, Unknowns * ap + j] += sighting.Weight * weight * a[i] * a[j];
            }

            for (int i = 0, first = Unknowns * Array.IndexOf(aps, ap); i < PerSighting; i++)
            {
                ownGradient[i] += weight * u[i] * r.Error;
                for (int j = 0; j < PerSighting; j++)
                    own[i, j] += weight * u[i] * u[j];
                for (int j = 0; j < Unknowns; j++)
                    cross[i, first + j] += weight * u[i] * a[j];
            }
        }

        Matrix<double> inverse = own.Inverse();
        var part = new Eliminated(indices, inverse * ownGradient, inverse * cross);
        (Matrix<double> absorbed, Vector<double> absorbedGradient) = (cross.TransposeThisAndMultiply(part.ByAps), cross.TransposeThisAndMultiply(part.Own));
        for (int i = 0; i < indices.Length; i++)
        {
            gradient[indices[i]] -= sighting.Weight * absorbedGradient[i];
            for (int j = 0; j < indices.Length; j++)
                normal[indices[i], indices[j]] -= sighting.Weight * absorbed[i, j];
        }

        return part;
    }

    /// <summary>A sighting's own step is <c>Own − ByAps · (the step of the parameters at Indices)</c>.</summary>
    private sealed record Eliminated(int[] Indices, Vector<double> Own, Matrix<double> ByAps);
}
