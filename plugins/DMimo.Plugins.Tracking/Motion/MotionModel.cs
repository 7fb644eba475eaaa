using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>A random walk, or a constant velocity that is disturbed by white acceleration at one of several levels, the modes.</summary>
internal sealed class MotionModel(TrackerSettings settings, IReadOnlyList<double> accelerationNoises, double modeDurationS, FreeSpace space)
{
    private readonly double[] _noises = settings.Motion == Motion.RandomWalk ? [0] : [.. accelerationNoises];
    private readonly Mat3 _identity = space.Identity;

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
        ? state with { Ppp = state.Ppp + settings.StepStdM * settings.StepStdM * _identity }
        : state.Coasted(_noises[mode], intervalS, _identity);
}
