using System.Numerics;
using DMimo.Antennas;

namespace DMimo.Tests.Plugins.Extending;

public sealed class ArrayPluginTests
{
    private static ProfileDraft Draft => Scene.Draft(PluginCatalogue.Load().With<DipolesPlugin>());

    [Fact]
    public async Task An_array_of_a_plugin_is_simulated_and_tracked_with()
    {
        Profile profile = Draft.With("arrays.panel", "{plugin: dipoles, spacing_m: 0.025, max_table_gib: 0.5}").Resolve();

        Replay replay = await Scene.ReplayAsync(profile, "", new(), TestContext.Current.CancellationToken);

        Assert.InRange(replay.Summary.Score.Covered, 0.8, 1);
        Assert.InRange(replay.Summary.Score.MeanErrorM, 0, 0.1);
        Assert.Equal("""{"plugin":"dipoles","spacing_m":0.025,"max_table_gib":0.5}""", profile.ToJson()["arrays"]["panel"].ToJsonString());
    }

    [Fact]
    public void The_mean_gain_of_a_short_dipole_is_two_thirds_of_its_peak() => Assert.Equal(2.0 / 3, new Dipoles(0.025).At(5.6e9).MeanGain, 0.001);

    [Theory]
    [InlineData("{plugin: dipole}", "Did you mean 'dipoles'?")]
    [InlineData("{plugin: dipoles}", "'arrays.panel.spacing_m' is missing")]
    [InlineData("{plugin: dipoles, spacing_m: 1, panel: {}}", "'arrays.panel.panel' is unknown")]
    public void A_mistake_names_its_key(string section, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(Draft.With("arrays.panel", section).Resolve).Message);

    private sealed class DipoleSettings
    {
        public required double SpacingM { get; init; }
    }

    [Plugin("dipoles", "")]
    private sealed class DipolesPlugin : Plugin<AntennaArray, DipoleSettings>
    {
        public override AntennaArray Create(DipoleSettings settings, StageContext context) => new Dipoles(settings.SpacingM);
    }

    /// <summary>Short upright dipoles on the corners of a cube.</summary>
    private sealed class Dipoles(double spacingM) : AntennaArray
    {
        private readonly IdealArray _corners =
            new(Enumerable.Range(0, 8).Select(i => new IdealPort(spacingM * new Vec3(i & 1, i >> 1 & 1, i >> 2), Polarisation.V)));

        public override int PortCount => 8;

        public override ArrayPattern At(double frequencyHz) => new Pattern(_corners.At(frequencyHz));

        private sealed class Pattern(ArrayPattern corners) : ArrayPattern
        {
            public override int PortCount => 8;

            public override double HighestMode => corners.HighestMode + 1;

            public override void Evaluate(Direction direction, Span<Complex> response, Span<Complex> byTheta = default, Span<Complex> byPhi = default)
            {
                corners.Evaluate(direction, response, byTheta, byPhi);
                (double sine, double cosine) = Math.SinCos(direction.ThetaRad);
                for (int i = 0; i < response.Length; i++)
                {
                    if (!byTheta.IsEmpty)
                        byTheta[i] = sine * byTheta[i] + cosine * response[i];
                    if (!byPhi.IsEmpty)
                        byPhi[i] *= sine;
                    response[i] *= sine;
                }
            }
        }
    }
}
