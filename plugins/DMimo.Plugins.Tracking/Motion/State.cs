using DMimo.Geometry;

namespace DMimo.Plugins.Tracking;

/// <summary>A Gaussian over position and velocity. Its covariance is kept as three blocks: position, cross and velocity.</summary>
internal readonly record struct State(Vec3 Position, Vec3 Velocity, Mat3 Ppp, Mat3 Ppv, Mat3 Pvv)
{
    /// <summary>The position alone.</summary>
    public PositionEstimate Estimate => new(Position, Ppp);

    /// <summary>The mean and covariance of a mixture.</summary>
    public static State Mix(ReadOnlySpan<Component> components)
    {
        if (components.Length == 1)
            return components[0].State;
        double total = 0;
        Vec3 position = default, velocity = default;
        foreach (Component component in components)
        {
            total += component.Weight;
            position += component.Weight * (component.State.Position - components[0].State.Position);
            velocity += component.Weight * component.State.Velocity;
        }

        (position, velocity) = (components[0].State.Position + position / total, velocity / total);
        Mat3 ppp = default, ppv = default, pvv = default;
        foreach (Component component in components)
        {
            ref readonly State state = ref component.State;
            Vec3 dp = state.Position - position, dv = state.Velocity - velocity;
            double share = component.Weight / total;
            ppp += share * (state.Ppp + Mat3.Outer(dp));
            ppv += share * (state.Ppv + Mat3.Outer(dp, dv));
            pvv += share * (state.Pvv + Mat3.Outer(dv));
        }

        return new(position, velocity, ppp, ppv, pvv);
    }

    /// <summary>The state after a time t at constant velocity, under white acceleration of density q on the free axes.</summary>
    public State Coasted(double q, double t, in Mat3 freeAxes)
    {
        Mat3 ppv = Ppv + t * Pvv;
        return new(Position + t * Velocity, Velocity, Ppp + t * (ppv + Ppv.Transposed()) + q * t * t * t / 3 * freeAxes, ppv + q * t * t / 2 * freeAxes, Pvv + q * t * freeAxes);
    }

    /// <summary>A cheap test that a measurement is more than <paramref name="deviations"/> away along some axis.</summary>
    public bool IsFarFrom(in PositionEstimate measurement, double deviations)
    {
        Vec3 miss = measurement.MeanM - Position;
        Mat3 noise = measurement.CovarianceM2;
        double limit = deviations * deviations;
        return miss.X * miss.X > limit * (Ppp.X.X + noise.X.X) + 1e-12 || miss.Y * miss.Y > limit * (Ppp.Y.Y + noise.Y.Y) + 1e-12 || miss.Z * miss.Z > limit * (Ppp.Z.Z + noise.Z.Z) + 1e-12;
    }

    public Innovation Compare(in PositionEstimate measurement, in FreeSpace space)
    {
        Mat3 covariance = Ppp + measurement.CovarianceM2, precision = space.Inverse(covariance);
        Vec3 miss = measurement.MeanM - Position;
        double distanceSquared = precision.Quadratic(miss);
        return new(miss, precision, distanceSquared, Math.Exp(space.LogPeak(covariance) - distanceSquared / 2));
    }

    /// <summary>The Kalman update. P − K·S·Kᵀ is written as products with W·S⁻¹, which cannot cancel to a negative variance.</summary>
    public State Updated(in PositionEstimate measurement, in Innovation innovation)
    {
        Mat3 positionGain = Ppp * innovation.Precision, velocityGain = Ppv.Transposed() * innovation.Precision, kept = measurement.CovarianceM2 * innovation.Precision;
        Mat3 ppp = kept.Sandwich(Ppp) + positionGain.Sandwich(measurement.CovarianceM2);
        return new(Position + positionGain * innovation.Miss, Velocity + velocityGain * innovation.Miss, ppp.Symmetrised(), kept * Ppv, (Pvv - velocityGain * Ppv).Symmetrised());
    }

    /// <summary>Whether a mean lies within a squared Mahalanobis distance of this Gaussian.</summary>
    public bool Covers(in State other, double distanceSquared, in FreeSpace space)
    {
        Vec3 dp = other.Position - Position;
        if (dp.Dot(dp) > distanceSquared * Ppp.Trace)
            return false;
        Mat3 precision = space.Inverse(Ppp);
        double rest = distanceSquared - precision.Quadratic(dp);
        if (rest < 0 || Pvv.Trace == 0)
            return rest >= 0;
        Mat3 gain = Ppv.Transposed() * precision;
        return space.Inverse(Pvv - gain * Ppv).Quadratic(other.Velocity - Velocity - gain * dp) <= rest;
    }
}

/// <summary>How a measurement differs from a prediction.</summary>
internal readonly record struct Innovation(Vec3 Miss, Mat3 Precision, double DistanceSquared, double Likelihood);
