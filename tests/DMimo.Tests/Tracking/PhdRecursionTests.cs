using DMimo.Plugins.Tracking;

namespace DMimo.Tests.Tracking;

public class PhdRecursionTests
{
    private static readonly GmPhdSettings Settings = new() { Motion = Motion.RandomWalk, StepStdM = 0.1, SurvivalProbability = 0.9, DetectionProbability = 0.8, ClutterRate = 2, BirthRate = 0.5, MaxComponents = 2 };
    private readonly PhdRecursion _phd = new(Settings, new(Settings, [1], 1, new(Any.Room)), Any.Room);

    [Fact]
    public void Weight_1_with_survival_0_9_detection_0_8_and_an_empty_scan_leaves_0_18()
    {
        Component left = Assert.Single(_phd.Update(_phd.Predict([At(1, 1)], 0.1), new(0.1, [])));

        Assert.Equal(0.18, left.Weight, 1e-15);
        Assert.Equal(0.04 + 0.01, left.State.Ppp.X.X, 1e-15);
    }

    [Fact]
    public void A_step_in_which_no_ap_observes_is_no_missed_detection() =>
        Assert.Equal(0.9, Assert.Single(_phd.Update(_phd.Predict([At(1, 1)], 0.1), new(0.1, []) { WasObserved = false })).Weight, 1e-15);

    [Fact]
    public void An_update_equals_the_equations_of_Vo_and_Ma()
    {
        const double P = 0.05, R = 0.03, VolumeM3 = 8 * 6 * 3;
        static double Term(double weight, double missM) => 0.8 * 0.9 * weight * Math.Exp(-missM * missM / (2 * (P + R))) / Math.Pow(Math.Tau * (P + R), 1.5);
        double total = (2 + 0.5) / VolumeM3 + Term(1, 0.3) + Term(0.5, 0.7);

        List<Component> updated = _phd.Update(_phd.Predict([At(1, 1), At(0.5, 2)], 0.1), new(0.1, [new(new(new(1.3, 1, 1), R * Mat3.Identity))]));

        Assert.Equal([Term(1, 0.3) / total, Term(0.5, 0.7) / total, 0.5 / VolumeM3 / total, 0.18, 0.09], updated.Select(component => component.Weight), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal([1 + 0.3 * P / (P + R), 2 - 0.7 * P / (P + R), 1.3, 1, 2], updated.Select(component => component.State.Position.X), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(P * R / (P + R), updated[0].State.Ppp.Y.Y, 1e-15);
    }

    [Fact]
    public void Merging_keeps_the_moments_pruning_drops_the_light_and_the_cap_keeps_the_heavy()
    {
        List<Component> mixture = [At(0.6, 1), At(0.2, 1.2), At(0.3, 4), At(0.1, 6), At(1e-5, 1)];

        _phd.Prune(mixture);
        List<Component> merged = _phd.Merge(mixture);

        Assert.Equal([0.8, 0.3], merged.Select(component => component.Weight), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(1.05, merged[0].State.Position.X, 1e-12);
        Assert.Equal(0.04 + 0.75 * 0.25 * 0.2 * 0.2, merged[0].State.Ppp.X.X, 1e-12);
    }

    private static Component At(double weight, double x) => new(weight, new(new(x, 1, 1), default, 0.04 * Mat3.Identity, default, default), 0, null);
}
