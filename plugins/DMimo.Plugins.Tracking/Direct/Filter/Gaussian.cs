using System.Numerics;
using System.Runtime.InteropServices;

namespace DMimo.Plugins.Tracking;

/// <summary>A Gaussian over a UE's position, its velocity, and as many lasting terms as have been given a place.</summary>
internal sealed class Gaussian
{
    public const int Position = 0;
    public const int Velocity = 3;
    public const int Kinematics = 6;

    private double[] _mean = [];
    private double[] _covariance = [];
    private int _size;

    // Rows are padded with zeros to whole vectors.
    private int _stride;

    // P·Hᵀ of the latest projection, a row for each of the link's three numbers.
    private double[] _cross = [];

    public Gaussian() => Grow(Kinematics);

    public Vec3 PositionM => new(_mean[Position], _mean[Position + 1], _mean[Position + 2]);

    public Vec3 VelocityMPerS => new(_mean[Velocity], _mean[Velocity + 1], _mean[Velocity + 2]);

    public double this[int term] => _mean[term];

    public double VarianceOf(int term) => Covariance(term, term);

    public double Covariance(int row, int column) => _covariance[row * _stride + column];

    public Mat3 Block(int row, int column)
    {
        Vec3 Line(int i) => new(Covariance(i, column), Covariance(i, column + 1), Covariance(i, column + 2));
        return new(Line(row), Line(row + 1), Line(row + 2));
    }

    /// <summary>Starts a term afresh, independent of all others.</summary>
    public void Reset(int term, double mean, double variance)
    {
        if (term >= _size)
            Grow(term + 1);
        Scale(term, 0);
        _mean[term] = mean;
        AddNoise(term, variance);
    }

    /// <summary>Starts three terms afresh.</summary>
    public void Reset(int first, Vec3 mean, in Mat3 covariance)
    {
        for (int i = 0; i < 3; i++)
            Reset(first + i, mean[i], 0);
        for (int i = 0; i < 9; i++)
            Row(first + i / 3)[first + i % 3] = covariance[i / 3, i % 3];
    }

    public void AddNoise(int term, double variance) => Row(term)[term] += variance;

    /// <summary>x ← a·x for one term.</summary>
    public void Scale(int term, double factor)
    {
        _mean[term] *= factor;
        Span<double> row = Row(term);
        for (int i = 0; i < _size; i++)
            _covariance[i * _stride + term] = row[i] *= i == term ? factor * factor : factor;
    }

    /// <summary>x ← x + t·ẋ, where white noise of the given density drives ẋ.</summary>
    public void Integrate(int term, int rate, double intervalS, double density)
    {
        _mean[term] += intervalS * _mean[rate];
        AddScaled(Row(term), intervalS, Row(rate));
        for (int i = 0; i < _size; i++)
            _covariance[i * _stride + term] += intervalS * Covariance(i, rate);
        double rateVariance = density * intervalS;
        AddNoise(rate, rateVariance);
        AddNoise(term, rateVariance * intervalS * intervalS / 3);
        Row(term)[rate] += rateVariance * intervalS / 2;
        Row(rate)[term] += rateVariance * intervalS / 2;
    }

    /// <summary>H·P·Hᵀ, for the columns of H that are not zero. It prepares <see cref="Correct"/>.</summary>
    public Mat3 Project(ReadOnlySpan<(int Term, Vec3 Slope)> columns)
    {
        ReadOnlySpan<Vector<double>> covariance = Vectors(_covariance);
        Span<Vector<double>> cross = Vectors(_cross);
        int vectors = _stride / Vector<double>.Count;
        for (int i = 0; i < vectors; i++)
        {
            (Vector<double> x, Vector<double> y, Vector<double> z) = (default, default, default);
            foreach (ref readonly (int Term, Vec3 Slope) column in columns)
            {
                Vector<double> part = covariance[column.Term * vectors + i];
                x += column.Slope.X * part;
                y += column.Slope.Y * part;
                z += column.Slope.Z * part;
            }

            (cross[i], cross[vectors + i], cross[2 * vectors + i]) = (x, y, z);
        }

        Mat3 projected = default;
        foreach ((int term, Vec3 slope) in columns)
            projected += Mat3.Outer(slope, CrossOf(term));
        return projected.Symmetrised();
    }

    /// <summary>m ← m + P·Hᵀ·g, P ← P − P·Hᵀ·G·H·P, for the H of the latest projection.</summary>
    public void Correct(Vec3 gradient, in Mat3 curvature)
    {
        Mat3 symmetric = curvature.Symmetrised();
        ReadOnlySpan<Vector<double>> x = Vectors(Cross(0));
        ReadOnlySpan<Vector<double>> y = Vectors(Cross(1));
        ReadOnlySpan<Vector<double>> z = Vectors(Cross(2));
        for (int term = 0; term < _size; term++)
        {
            Vec3 cross = CrossOf(term);
            _mean[term] += cross.Dot(gradient);
            Vec3 gain = symmetric * cross;
            Span<Vector<double>> row = Vectors(Row(term));
            for (int i = 0; i < row.Length; i++)
                row[i] -= gain.X * x[i] + gain.Y * y[i] + gain.Z * z[i];
        }
    }

    /// <summary>The Kalman update with a direct measurement of one term.</summary>
    public void Observe(int term, double value, double variance)
    {
        double total = Project([(term, Vec3.Axis(0))]).X.X + variance;
        Correct(new((value - _mean[term]) / total, 0, 0), Mat3.Diagonal(new(1 / total, 0, 0)));
    }

    /// <summary>Becomes the mean and covariance of a mixture of itself and another, which has the given share.</summary>
    public void Blend(Gaussian other, double share)
    {
        Span<double> gap = Cross(0);
        other._mean.CopyTo(gap);
        AddScaled(gap, -1, _mean);
        AddScaled(_mean, share, gap);
        ReadOnlySpan<Vector<double>> gaps = Vectors(gap);
        for (int term = 0; term < _size; term++)
        {
            double spread = share * (1 - share) * gap[term];
            Span<Vector<double>> row = Vectors(Row(term));
            ReadOnlySpan<Vector<double>> theirs = Vectors(other.Row(term));
            for (int i = 0; i < row.Length; i++)
                row[i] += share * (theirs[i] - row[i]) + spread * gaps[i];
        }
    }

    /// <summary>Removes the skew that rounding leaves, which would otherwise grow from step to step.</summary>
    public void Symmetrise()
    {
        for (int row = 1; row < _size; row++)
        {
            for (int column = 0; column < row; column++)
                _covariance[column * _stride + row] = Covariance(row, column);
        }
    }

    public Gaussian CopyFrom(Gaussian other)
    {
        if (_stride != other._stride)
            Allocate(other._stride);
        _size = other._size;
        other._mean.CopyTo(_mean, 0);
        other._covariance.CopyTo(_covariance, 0);
        return this;
    }

    private static Span<Vector<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    private static void AddScaled(Span<double> sum, double factor, Span<double> values)
    {
        if (factor == 0)
            return;
        Span<Vector<double>> sums = Vectors(sum);
        ReadOnlySpan<Vector<double>> terms = Vectors(values);
        for (int i = 0; i < sums.Length; i++)
            sums[i] += factor * terms[i];
    }

    private Span<double> Row(int term) => _covariance.AsSpan(term * _stride, _stride);

    private Span<double> Cross(int number) => _cross.AsSpan(number * _stride, _stride);

    private Vec3 CrossOf(int term) => new(_cross[term], _cross[_stride + term], _cross[2 * _stride + term]);

    private void Allocate(int stride)
    {
        _stride = stride;
        _mean = new double[stride];
        _covariance = new double[stride * stride];
        _cross = new double[3 * stride];
    }

    private void Grow(int size)
    {
        if (size > _stride)
        {
            (double[] mean, double[] covariance, int stride) = (_mean, _covariance, _stride);
            int width = Vector<double>.Count;
            Allocate((size + width - 1) / width * width);
            mean.CopyTo(_mean, 0);
            for (int row = 0; row < _size; row++)
                covariance.AsSpan(row * stride, stride).CopyTo(Row(row));
        }

        _size = size;
    }
}
