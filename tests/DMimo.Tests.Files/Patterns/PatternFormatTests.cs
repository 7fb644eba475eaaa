using System.Numerics;
using DMimo.Bounds;
using DMimo.Host;

namespace DMimo.Tests.Files.Patterns;

public class PatternFormatTests(Written written)
{
    private static readonly PluginCatalogue Plugins = PluginCatalogue.Load();

    [Theory]
    [InlineData("pattern: chamber.csv", 1e-8)]
    [InlineData("pattern: 'cst{port}.ffs'", 1e-8)]
    [InlineData("pattern: [hfss8.ffd, hfss9.ffd, hfss10.ffd, hfss11.ffd]", 1e-8)]
    [InlineData("pattern: cuts*.ffd", 1e-8)]
    [InlineData("pattern: panel.qdant", 1e-8)]
    [InlineData("pattern: prefixed.qdant", 1e-8)]
    [InlineData("pattern: plain.mat", 1e-8)]
    [InlineData("pattern: own.mat, conjugate: true, axes: [azimuth, elevation, frequency, port], variables: {e_theta: ant.Fa, e_phi: ant.Fb, elevation_rad: ant.el, azimuth_rad: ant.az, frequency_ghz: ant.f}", 1e-8)]
    [InlineData("pattern: polar.h5", 1e-8)]
    [InlineData("pattern: bare.npy, axes: [polarisation, port, frequency, theta, phi, re_im], grid: {theta_deg: [0, 180], phi_deg: [0, 350], frequency_ghz: [5.4, 5.6, 5.8]}", 1e-8)]
    [InlineData("pattern: upward*.ffd, rotation_deg: {pitch: 90}", 1e-4)]
    [InlineData("pattern: fine.npz", 1e-4)]
    [InlineData("pattern: centred.npz", 1e-4)]
    [InlineData("pattern: uneven.npz", 5e-3)]
    [InlineData("pattern: front.csv, partial_sphere: true", 1e-2)]
    [InlineData("pattern: dome*.ffd, rotation_deg: {pitch: 90}", 1e-2)]
    [InlineData("pattern: 'volts (*.txt'", 1e-8)]
    [InlineData("pattern: 'dbi (*.txt'", 1e-8)]
    [InlineData("pattern: 'gain (*.txt'", 1e-8)]
    [InlineData("pattern: 'ludwig (*.txt'", 1e-8)]
    [InlineData("pattern: 'copol (*.txt'", 1e-8)]
    [InlineData("pattern: 'circular (*.txt'", 1e-8)]
    [InlineData("pattern: 'circular3 (*.txt'", 1e-8)]
    [InlineData("pattern: 'eep/eep_{port}.ffd'", 1e-4)]
    [InlineData("pattern: eep/eep.txt", 1e-4)]
    [InlineData("pattern: eep-up/*.ffd, rotation_deg: {pitch: 90}", 1e-4)]
    [InlineData("pattern: xml/fields/*.ffd", 1e-4)]
    [InlineData("pattern: xml/element.xml", 1e-4)]
    public void One_panel_gives_the_same_response_and_bound_from_every_format(string array, double tolerance)
    {
        Site expected = SiteOf("pattern: panel.csv"), actual = SiteOf(array);
        ArrayPattern expectedPattern = expected.Aps[0].Array.At(5.5e9), actualPattern = actual.Aps[0].Array.At(5.5e9);
        var random = new Random(1);
        for (int i = 0; i < 20; i++)
        {
            Complex[] a = new Complex[8], b = new Complex[8];
            var direction = new Direction(0.7 + 1.7 * random.NextDouble(), 2.2 * random.NextDouble() - 1.1);
            expectedPattern.Evaluate(direction, a);
            actualPattern.Evaluate(direction, b);
            Assert.InRange(a.Zip(b, (x, y) => (x - y).Magnitude).Max(), 0, tolerance);
        }

        // The bound's SNR refers to the mean gain, which a partial sphere overstates.
        double gainRatio = actual.Aps[0].Array.At(5.6e9).MeanGain / expected.Aps[0].Array.At(5.6e9).MeanGain;
        Assert.InRange(BoundOf(actual) / BoundOf(expected) / Math.Sqrt(tolerance < 1e-2 ? 1 : gainRatio), 1 - tolerance, 1 + tolerance);
    }

    [Theory]
    [InlineData("pattern: radians.csv", "look like radians")]
    [InlineData("pattern: gigahertz.csv", "look like GHz")]
    [InlineData("pattern: elevation.csv", "looks like an elevation")]
    [InlineData("pattern: front.csv", "partial_sphere: true")]
    [InlineData("pattern: own.mat", "there is no variable e_theta")]
    [InlineData("pattern: own.mat, variables: {e_theta: ant.Fa, e_phi: ant.Fb, theta_deg: ant.el, phi_deg: ant.az, frequency_ghz: ant.f}", "look like radians")]
    [InlineData("pattern: plain.mat, axes: [port, frequency, phi, theta]", "theta_deg has 19 values, but the field has 36")]
    [InlineData("pattern: plain.mat, variables: {e_teta: e_theta}", "Did you mean 'e_theta'?")]
    [InlineData("pattern: bare.npy", "cannot be told from the shape")]
    [InlineData("pattern: [hfss8.ffd, dome8.ffd]", "directions")]
    [InlineData("pattern: panel.qdant, id: 1", "carrier_hz is 5.6E+09, outside")]
    [InlineData("pattern: none*.ffd", "no file matches")]
    [InlineData("pattern: upward*.ffd, rotation_deg: {pitch: 1.5708}", "look like radians")]
    [InlineData("pattern: eep-mm/*.ffd", "in metres")]
    [InlineData("pattern: eep-short/*.ffd", "eep_11.ffd: HFSS's list")]
    [InlineData("pattern: eep-empty/*.ffd", "eep.txt: the list has no element")]
    [InlineData("pattern: 'slanted (*.txt'", "which axes its components refer to")]
    [InlineData("pattern: 'ludwig2 (*.txt'", "components Theta and Phi")]
    [InlineData("pattern: 'short (*.txt'", "Check that the file is whole")]
    [InlineData("pattern: vertical/p.npz", "only a single cut")]
    [InlineData("pattern: crossing.csv", "1 horizontal and 2 vertical")]
    public void A_mistake_is_named(string array, string message) => Assert.Contains(message, Assert.Throws<InputException>(() => SiteOf(array)).Message);

    [Theory]
    [InlineData("vertical")]
    [InlineData("halves")]
    [InlineData("horizontal")]
    [InlineData("planes")]
    [InlineData("quarter")]
    [InlineData("three")]
    [InlineData("cones")]
    [InlineData("band")]
    public void Cuts_are_named_in_every_format(string cuts) => Assert.All(
        ["p.csv", "*.ffd", "*.ffs", "*.txt", "p.qdant", "p.npz, axes: [polarisation, port, frequency, theta, phi]"],
        files => Assert.Contains("A single cut", Assert.Throws<InputException>(() => SiteOf($"pattern: {cuts}/{files}")).Message));

    [Fact]
    public void A_band_that_is_meant_is_read_but_a_single_cut_never()
    {
        Assert.Equal(4, SiteOf("pattern: band/p.csv, partial_sphere: true").Aps[0].Array.PortCount);
        Assert.Throws<InputException>(() => SiteOf("pattern: vertical/p.csv, partial_sphere: true"));
    }

    [Fact]
    public void Two_planes_are_enough_for_a_dipole()
    {
        using var folder = new TempFolder();
        IEnumerable<string> rows = Enumerable.Range(0, 4 * 19).Select(i => FormattableString.Invariant($"{Math.Sin(i / 4 * Math.PI / 18)} 0 0 0"));
        var response = new Complex[2];
        SiteOf($"pattern: '{folder.Write("a.ffd", "0 180 19\n0 270 4\n" + string.Join('\n', rows))}'").Aps[0].Array.At(5.6e9).Evaluate(new(1, 0.7), response);

        Assert.InRange((response[0] - Math.Sin(1)).Magnitude, 0, 1e-9);
    }

    [Theory]
    [InlineData("<CenterFrequency>299792458</CenterFrequency>")]
    [InlineData("<CenterFrequency>299792448</CenterFrequency>")]
    [InlineData("<CenterFrequency>2.99792e+08</CenterFrequency>")]
    [InlineData("")]
    public void QuaDRiGas_default_frequency_means_positions_in_wavelengths(string frequency)
    {
        using var folder = new TempFolder();
        string ones = string.Join(' ', Enumerable.Repeat(0, 15));
        string Pair(string y) => "pattern: '" + folder.Write("a.qdant", $"""
            <qdant><arrayant id="1">{frequency}<NoElements>2</NoElements><ElementPosition>0,0,0 0,{y},0</ElementPosition>
            <ElevationGrid>-90 0 90</ElevationGrid><AzimuthGrid>-180 -90 0 90 180</AzimuthGrid>
            <EthetaMag el="1">{ones}</EthetaMag><EthetaMag el="2">{ones}</EthetaMag></arrayant></qdant>
            """) + "'";
        var response = new Complex[4];
        SiteOf(Pair("0.5")).Aps[0].Array.At(5.6e9).Evaluate(new(Math.PI / 2, 0.3), response);

        Assert.InRange((response[1] - Complex.FromPolarCoordinates(1, Math.PI * Math.Sin(0.3))).Magnitude, 0, 1e-5);
        if (frequency.Length > 0)
            Assert.Contains("If they are in metres", Assert.Throws<InputException>(() => SiteOf(Pair("0.0268"))).Message);
    }

    [Theory]
    [InlineData("volts (f=5.6) [1].txt", "CST far-field table")]
    [InlineData("copol (f=5.6) [1].txt", "taken to be y")]
    [InlineData("eep/eep.txt", "4 ports, 3 frequencies")]
    [InlineData("eep/eep_8.ffd", "[0, -0.013, 0.013] m")]
    [InlineData("vertical/p8.ffd", "only a single cut")]
    public async Task Inspect_tells_what_a_solver_wrote(string name, string part) =>
        Assert.Contains(part, (await Dmimo.SucceedAsync("inspect", written.Patterns(name))).Output);

    [Fact]
    public void A_coarse_QuaDRiGa_element_gets_the_phase_of_its_position()
    {
        using var folder = new TempFolder();
        string ones = string.Join(' ', Enumerable.Repeat(0, 15));
        string path = folder.Write("a.qdant", $"""
            <qdant><arrayant id="1"><center_freq>299792458</center_freq><n_elements>2</n_elements><element_pos>0,-1,0 0,1,0</element_pos>
            <elevation_grid>-90 0 90</elevation_grid><azimuth_grid>-180 -90 0 90 180</azimuth_grid>
            <e_theta_mag el="1">{ones}</e_theta_mag><e_theta_mag el="2">{ones}</e_theta_mag></arrayant></qdant>
            """);
        var response = new Complex[4];
        Formats.Patterns.PatternFile.Read(path).At(Physics.LightSpeedMPerS).Evaluate(new(Math.PI / 2, 0.3), response);

        Assert.InRange((response[1] - Complex.FromPolarCoordinates(1, Math.Tau * Math.Sin(0.3))).Magnitude, 0, 1e-6);
        Assert.InRange((response[0] - Complex.Conjugate(response[1])).Magnitude + response[2].Magnitude, 0, 1e-6);
    }

    private static double BoundOf(Site site) =>
        Math.Sqrt(ApBound.Of(site, _ => new() { Layout = new(4, [5.5e9, 5.6e9, 5.7e9]) })[0].At(new(4, 1.5, -1), snrDb: 20, tiltRad: 0.3).Equivalent.Inverse().Trace);

    private Site SiteOf(string array) => ProfileDraft.Parse(
        $$$"""
        carrier_hz: 5.6e9
        area: {min_m: [0, -5, -5], max_m: [9, 5, 5]}
        arrays: {panel: { {{{array}}} }}
        aps: [{id: a, array: panel, position_m: [0, 0, 0]}]
        source: paths
        """,
        written.Patterns("profile.yaml"),
        Plugins).Resolve().Site;
}
