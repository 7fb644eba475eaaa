namespace DMimo.Tests.Antennas;

/// <summary>Panels that the limit on ports allows, and whose tables no ordinary computer holds.</summary>
public sealed class LargeArrayTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(16, 32, "run")]
    [InlineData(32, 32, "run")]
    [InlineData(32, 16, "run")]
    [InlineData(32, 32, "simulate")]
    public async Task Work_that_needs_the_table_is_refused_with_the_key(int rows, int columns, string command) =>
        await Dmimo.RefuseAsync([command, "--profile", ProfileOf(rows, columns), "--out", _folder["out"]], "site.yaml", "arrays.big", "max_table_gib");

    [Fact]
    public async Task The_limit_is_the_profiles_own()
    {
        string[] run = ["run", "--profile", ProfileOf(4, 4), "--out", _folder["out"], "--no-report"];

        await Dmimo.RefuseAsync([.. run, "--set", "arrays.big.max_table_gib=0.001"], "max_table_gib is 0.001");
        await Dmimo.SucceedAsync([.. run, "--set", "arrays.big.max_table_gib=0.1"]);
    }

    private string ProfileOf(int rows, int columns) => _folder.Write("site.yaml", $$"""
        version: 1
        carrier_hz: 5600000000
        area: {min_m: [0, 0, 0], max_m: [8, 6, 3]}
        arrays: {big: {panel: {rows: {{rows}}, columns: {{columns}} } } }
        aps: [{id: a, array: big, position_m: [0.5, 3, 1.5]}]
        source: {plugin: simulator, fft_size: 64, tones: 51, steps: 2, ues: [{waypoints_m: [[4, 3, 1]]}]}
        """);
}
