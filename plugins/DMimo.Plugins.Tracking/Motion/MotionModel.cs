using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>A random walk, or a constant velocity that is disturbed by white acceleration at one of several levels, the modes.</summary>
internal sealed class MotionModel(TrackerSettings settings, IReadOnlyList<double> accelerationNoises, double modeDurationS, FreeSpace space)
{
    private readonly double[] _noises = settings.Motion == Motion.RandomWalk ? [0] : [.. accelerationNoises];
    private readonly Mat3 _identity = space.Identity;
    private readonly StepPace _pace = new();

    public int Modes => _noises.Length;

    /// <summary>The mode in which a new UE starts.</summary>
    public int FirstMode => Modes / 2;

    public State Start(in PositionEstimate measurement)
    {
        double speedVariance = settings.Motion == Motion.RandomWalk ? 0 : settings.SpeedStdMS * settings.SpeedStdMS;
        return new(measurement.MeanM, default, measurement.CovarianceM2, default, speedVariance * _identity);
    }

    /// <summary>The chance of going from one mode to another. A UE leaves each mode at the same rate, for any other.</summary>
    public double Transition(int from, int to, double intervalS)
    {
        double leaving = (1 - Math.Exp(-intervalS / modeDurationS)) * (Modes - 1) / Modes;
        return from == to ? 1 - leaving : leaving / (Modes - 1);
    }

    /// <summary>F·m and F·P·Fᵀ + Q.</summary>
    public State Predict(in State state, int mode, double intervalS) => settings.Motion == Motion.RandomWalk
        ? state with { Ppp = state.Ppp + WalkVarianceM2(intervalS) * _identity }
        : state.Coasted(_noises[mode], intervalS, _identity);

    /// <summary>The same in place, for a state with more terms.</summary>
    public void Predict(Gaussian state, int mode, double intervalS)
    {
        // A speed is bounded, so however long the interval, it changes by no more than half of a new UE's deviation.
        double mostChangeMPerS = settings.SpeedStdMS / 2;
        double density = Math.Min(_noises[mode], mostChangeMPerS * mostChangeMPerS / intervalS);
        for (int axis = 0; axis < 3; axis++)
        {
            if (_identity[axis, axis] == 0)
                continue;
            if (settings.Motion == Motion.RandomWalk)
                state.AddNoise(Gaussian.Position + axis, WalkVarianceM2(intervalS));
            else
                state.Integrate(Gaussian.Position + axis, Gaussian.Velocity + axis, intervalS, density);
        }
    }

    /// <summary>Takes the time of a step, from which a random walk learns how long one is.</summary>
    public void NoteStep(double timeS) => _pace.Note(timeS);

    private double WalkVarianceM2(double intervalS) => settings.StepStdM * settings.StepStdM * _pace.StepsIn(intervalS);
}
