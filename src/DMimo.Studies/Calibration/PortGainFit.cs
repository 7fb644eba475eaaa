using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Studies;

/// <summary>
/// One AP's port gains, from lines of sight in known directions: alternating least squares on <c>y = g ⊙ (C·w)</c>. Each place
/// counts once, and the scatter between places, which is multipath, shrinks the result towards no correction.
/// </summary>
internal sealed class PortGainFit(ArrayPattern pattern)
{
    public const double PriorDeviation = 0.15;

    private const int Rounds = 10;
    private const int LeastPlaces = 3;

    private readonly List<(Sighting Sighting, Complex[] Response, Complex[] Values)> _samples = [];

    /// <summary>Adds the ports' values at the delay of a line of sight from a local direction.</summary>
    public void Add(Sighting sighting, Snapshot snapshot, PathEstimate path, Direction direction)
    {
        SnapshotLayout layout = snapshot.Layout;
        var filter = ComplexMatrix.OfRow([.. layout.FrequenciesHz.Select(f => ComplexMath.Phasor(Math.Tau * (f - layout.FrequenciesHz[0]) * (path.DelayS + snapshot.Envelope.Ap.Array!.MeanDelayS ?? 0)))]);
        var matched = new ComplexMatrix(1, layout.PortCount);
        Kernels.Multiply(filter, ComplexView.Of(snapshot), matched);
        Complex[] values = [.. Enumerable.Range(0, layout.PortCount).Select(port => matched[0, port] * ComplexMath.Phasor(-Math.Tau * (path.DopplerHz * layout.PortTimesS?[port] ?? 0)))];
        var response = new Complex[2 * layout.PortCount];
        pattern.Evaluate(direction, response);
        if (Math.Sqrt(ComplexMath.Dot(values, values).Real) is > 0 and < double.PositiveInfinity and double norm)
            _samples.Add((sighting, response, [.. values.Select(value => value / norm)]));
    }

    /// <summary>Each port's gain with its relative deviation, or null if the UE was seen in too few places.</summary>
    public (Complex Gain, double Deviation)[]? Solve()
    {
        var places = _samples.GroupBy(sample => sample.Sighting.Cell).ToArray();
        if (places.Length < LeastPlaces)
            return null;
        (Complex Gain, double Deviation)[] ports = [.. Enumerable.Repeat((Complex.One, PriorDeviation), pattern.PortCount)];
        for (int round = 0; round < Rounds; round++)
        {
            Complex[] gains = [.. ports.Select(port => port.Gain)];
            (Complex Product, double Power)[][] sums = [.. places.Select(place => Sums([.. place], gains))];
            ports = [.. Enumerable.Range(0, ports.Length).Select(port => Estimate([.. sums.Select(place => place[port])]))];

            // A factor common to all ports belongs to the path's weights.
            Complex mean = ports.Aggregate(Complex.Zero, (sum, port) => sum + port.Gain) / ports.Length;
            ports = [.. ports.Select(port => (port.Gain / mean, port.Deviation))];
        }

        return ports;
    }

    private static (Complex, double) Estimate((Complex Product, double Power)[] places)
    {
        double power = places.Sum(place => place.Power) + 1e-100;
        Complex gain = places.Aggregate(Complex.Zero, (sum, place) => sum + place.Product) / power;
        double variance = places.Sum(place => (place.Product - gain * place.Power).Power()) / (power * power) * places.Length / (places.Length - 1);

        // A dead port keeps a gain of 1: dividing by its noise would do harm.
        double trust = gain.Magnitude < 0.1 ? 0 : PriorDeviation * PriorDeviation / (PriorDeviation * PriorDeviation + variance);
        return (1 + trust * (gain - 1), PriorDeviation * Math.Sqrt(1 - trust));
    }

    private static (Complex Product, double Power)[] Sums((Sighting, Complex[] Response, Complex[] Values)[] samples, Complex[] gains)
    {
        var sums = new (Complex Product, double Power)[gains.Length];
        var model = new Complex[gains.Length];
        foreach ((_, Complex[] response, Complex[] values) in samples)
        {
            Complex[] corrected = [.. values.Select((value, port) => value / gains[port])];
            Bounds.PathInformation.Combine(response, PolarisationFit.Weights(response, corrected), model);

            // The less of a snapshot the line of sight explains, the less it counts.
            double explained = ComplexMath.Dot(model, model).Real / ComplexMath.Dot(corrected, corrected).Real, weight = explained / (1.05 - explained) / samples.Length;
            for (int port = 0; port < gains.Length; port++)
                sums[port] = (sums[port].Product + weight * model[port].Conjugate() * values[port], sums[port].Power + weight * model[port].Power());
        }

        return sums;
    }
}
