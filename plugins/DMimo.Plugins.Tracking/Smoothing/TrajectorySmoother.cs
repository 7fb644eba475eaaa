using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>One step of a track: its time, and its measurement if it had one.</summary>
internal readonly record struct Waypoint(double TimeS, PositionEstimate? Measurement);

/// <summary>
/// The Rauch-Tung-Striebel smoother of a constant-velocity model. Its process noise is estimated step by step from the
/// trajectory itself, so straight stretches are averaged for long and corners stay sharp; outliers lose their weight.
/// </summary>
internal sealed class TrajectorySmoother(FreeSpace space)
{
    private const int Passes = 8;
    private const int NeighbourSteps = 3;
    private const double FirstNoise = 0.3;
    private const double LeastNoise = 1e-5;
    private const double SpeedVariance = 10;
    private const double OutlierDistanceSquared = 9;

    /// <summary>The state at each waypoint. The first must have a measurement.</summary>
    public State[] Smooth(IReadOnlyList<Waypoint> waypoints)
    {
        int count = waypoints.Count;
        double[] noises = [.. Enumerable.Repeat(FirstNoise, count)], widths = [.. Enumerable.Repeat(1.0, count)], used = new double[count], expected = new double[count];
        var states = new State[count];
        for (int pass = 0; pass < Passes; pass++)
        {
            Filter(waypoints, noises, widths, states);
            for (int k = count - 2; k >= 0; k--)
                (states[k], used[k], expected[k]) = Backwards(states[k], states[k + 1], noises[k], waypoints[k + 1].TimeS - waypoints[k].TimeS);

            // MacKay's fixed point: scale each noise by how much of it the trajectory used, against how much the model expects.
            for (int k = 0; k < count; k++)
            {
                Range near = Math.Max(0, k - NeighbourSteps)..Math.Min(count, k + NeighbourSteps + 1);
                noises[k] = Math.Max(LeastNoise, noises[k] * Math.Clamp((used[near].Sum() + 1e-12) / (expected[near].Sum() + 1e-12), 0.1, 10));
                if (waypoints[k].Measurement is { } z)
                    widths[k] = Math.Max(1, space.Inverse(z.CovarianceM2).Quadratic(z.MeanM - states[k].Position) / OutlierDistanceSquared);
            }
        }

        return states;
    }

    private void Filter(IReadOnlyList<Waypoint> waypoints, double[] noises, double[] widths, State[] states)
    {
        PositionEstimate first = waypoints[0].Measurement!.Value;
        states[0] = new(first.MeanM, default, widths[0] * space.Restrict(first.CovarianceM2), default, SpeedVariance * space.Identity);
        for (int k = 1; k < states.Length; k++)
        {
            states[k] = states[k - 1].Coasted(noises[k - 1], waypoints[k].TimeS - waypoints[k - 1].TimeS, space.Identity);
            if (waypoints[k].Measurement is { } measured)
            {
                var z = new PositionEstimate(measured.MeanM, widths[k] * space.Restrict(measured.CovarianceM2));
                states[k] = states[k].Updated(z, states[k].Compare(z, space));
            }
        }
    }

    private (State Smoothed, double Used, double Expected) Backwards(in State filtered, in State next, double noise, double intervalS)
    {
        State predicted = filtered.Coasted(noise, intervalS, space.Identity);
        Mat6 covariance = Mat6.CovarianceOf(filtered), precision = Mat6.CovarianceOf(predicted).Inverse(space), process = Mat6.CovarianceOf(default(State).Coasted(noise, intervalS, space.Identity));
        Mat6 spread = covariance * new Mat6(Mat3.Identity, default, intervalS * Mat3.Identity, Mat3.Identity);
        Mat6 learnt = precision * (Mat6.CovarianceOf(predicted) - Mat6.CovarianceOf(next)) * precision, smoothed = covariance - spread * learnt * spread.Transposed();
        (Vec3 Position, Vec3 Velocity) pull = precision * (next.Position - predicted.Position, next.Velocity - predicted.Velocity), move = spread * pull, push = process * pull;
        var state = new State(filtered.Position + move.Position, filtered.Velocity + move.Velocity, smoothed.A.Symmetrised(), smoothed.B, smoothed.D.Symmetrised());
        return (state, pull.Position.Dot(push.Position) + pull.Velocity.Dot(push.Velocity), Math.Max(0, (process * learnt).Trace));
    }
}
