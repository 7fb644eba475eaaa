using System.Globalization;
using System.Numerics;
using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.Radios;

/// <summary>The real libusb under umockdev, with the board of Native/FakeHackRf.cpp.</summary>
public sealed class HackRfTests : IDisposable
{
    private const int FftSize = 64;
    private const int Tones = 51;
    private const int PeriodBytes = 2 * 102_400;
    private const double AzimuthDeg = 25;

    private static readonly int[] Connectors = [5, 0, 3, 6];

    private readonly TempFolder _folder = new();
    private readonly byte[][] _antennas = [.. Enumerable.Range(0, 8).Select(connector => Enumerable.Range(0, FftSize)
        .Select(n => Signal.At(n - 17.3, FftSize, Tones) * Complex.FromPolarCoordinates(60, Math.PI * (Array.IndexOf(Connectors, connector) % 2) * Math.Sin(double.DegreesToRadians(AzimuthDeg))))
        .SelectMany(sample => new[] { (byte)(sbyte)Math.Round(sample.Real), (byte)(sbyte)Math.Round(sample.Imaginary) }).ToArray())];

    private Recorded Recording => new(_folder["out"]);

    private string[] Capture => [.. Child.Tool, "capture", "--out", _folder["out"], "--no-report", "--profile", _folder.Write("profile.yaml", Signal.Profile(
        "{plugin: hackrf, device: 2f2d0f1f, ports: [b2, a1, a4, b3], sample_rate_hz: 2048000, fft_size: 64, tones: 51, snapshot_rate_hz: 20, lna_gain_db: 24, vga_gain_db: 10, amplifier: true}", 4, 0))];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_switched_array_finds_the_direction_and_every_request_is_one_that_libhackrf_makes()
    {
        await Child.CaptureUntilAsync([.. await BoardAsync($"FAKE_LOG={_folder["ours"]}"), .. Capture, "--set", "carrier_hz=2400000123"], () => Recording.Count >= 5);
        AssertPortsAreInPlace();
        string[][] paths = [.. File.ReadLines(_folder["out/paths.csv"]).Select(line => line.Split(','))];
        double Cell(string[] row, string column) => double.Parse(row[Array.IndexOf(paths[0], column)], CultureInfo.InvariantCulture);
        string[] strongest = paths.Skip(1).MaxBy(row => Cell(row, "power_db"));
        Assert.Equal(AzimuthDeg, Cell(strongest, "phi_deg"), 0.5);
        Assert.Equal(90, Cell(strongest, "theta_deg"), 0.5);

        await Needs.SucceedingAsync("command -v hackrf_transfer", "the HackRF tools");
        const string Tools = "hackrf_operacake -o 0 -m time -t B2:320 -t A1:320 -t A4:320 -t B3:320 && hackrf_operacake -l && hackrf_debug -S && hackrf_info"
            + " && hackrf_transfer -r /dev/null -f 2400000123 -s 2048000 -b 1750000 -l 24 -g 10 -a 1 -n 100000";
        ToolResult theirs = await Child.RunAsync([.. await BoardAsync($"FAKE_LOG={_folder["theirs"]}"), "sh", "-c", Tools]);
        Assert.True(theirs.Status == 0, theirs.Error);
        string[] ours = [.. File.ReadLines(_folder["ours"]).Distinct()];
        Assert.Equal(14, ours.Length);
        Assert.Empty(ours.Except(File.ReadLines(_folder["theirs"])));
    }

    [Theory]
    [InlineData("FAKE_GAP_AT", "overflow")]
    [InlineData("FAKE_UNPLUG_AT", "it was unplugged")]
    public async Task After_a_fault_within_a_snapshot_the_ports_are_in_their_places_again(string fault, string reason)
    {
        await Child.CaptureUntilAsync([.. await BoardAsync($"{fault}={4 * PeriodBytes + 1000}"), .. Capture, "--record-only"], () => Recording.Captures.Length == 2);
        Assert.Equal(reason, Recording.Gaps[0].Reason);
        AssertPortsAreInPlace();
    }

    [Fact]
    public async Task A_transfer_that_times_out_keeps_its_part()
    {
        await Child.CaptureUntilAsync([.. await BoardAsync($"FAKE_HOLD_AT={4 * PeriodBytes + 1024}"), .. Capture, "--record-only"], () => Recording.Count >= 10);
        Assert.Empty(Recording.Gaps);
        AssertPortsAreInPlace();
    }

    [Fact]
    public async Task A_shared_start_waits_for_the_trigger()
    {
        await Child.CaptureUntilAsync([.. await BoardAsync($"FAKE_LOG={_folder["log"]}"), .. Capture, "--record-only", "--set", "source.front_end.shared_start=all"], () => Recording.Count >= 3);
        Assert.Contains("64 29 1 0 0", File.ReadLines(_folder["log"]));
        AssertPortsAreInPlace();
    }

    [Fact]
    public async Task The_board_is_listed() =>
        Assert.Matches("457863c82f2d0f1f +HackRF One, firmware 2022.09.1, with an Opera Cake", (await Child.RunAsync([.. await BoardAsync(), .. Child.Tool, "devices", "--source", "hackrf"])).Output);

    [Fact]
    public async Task A_HackRF_Pro_is_refused_for_a_switched_array_and_receives_one_port()
    {
        string[] pro = await BoardAsync("FAKE_BOARD=5");
        ToolResult refused = await Child.RunAsync([.. pro, .. Capture]);
        Assert.True(refused.Status == 2, refused.Error);
        Assert.Matches("HackRF Pro.*Opera Cake.*4 ports.*HackRF One", refused.Error);
        Assert.Equal(0, Recording.Bytes);

        string[] onePort = ["--set", "arrays.grid.ports=[{position_m: [0, 0, 0]}]", "--set", "source.ports=[a1]"];
        await Child.CaptureUntilAsync([.. pro, .. Capture, "--record-only", .. onePort], () => Recording.Count >= 3);
    }

    [Fact]
    public async Task A_denied_permission_gives_the_udev_rule()
    {
        ToolResult result = await Child.RunAsync([.. await BoardAsync("FAKE_DENIED=1"), .. Capture]);
        Assert.True(result.Status == 2 && result.Error.Contains("ATTR{idVendor}==\"1d50\", ATTR{idProduct}==\"6089\"", StringComparison.Ordinal), result.Error);
    }

    [Fact]
    public async Task A_missing_library_names_its_package()
    {
        ToolResult result = await Child.RunAsync([$"DMIMO_LIBUSB_LIBRARY={_folder["none.so"]}", .. Capture]);
        Assert.True(result.Status == 2 && result.Error.Contains("apt install libusb-1.0-0", StringComparison.Ordinal), result.Error);
    }

    private async Task<string[]> BoardAsync(params string[] script)
    {
        await Needs.SucceedingAsync("command -v umockdev-wrapper && ls /usr/lib/*/libusb-1.0.so.0", "umockdev and libusb");
        File.WriteAllBytes(_folder["signal"], [.. _antennas.SelectMany(antenna => antenna)]);

        // The debugger's pipe blocks in open(), where umockdev holds a lock that every other file needs.
        return ["DOTNET_EnableDiagnostics=0", $"FAKE_SIGNAL={_folder["signal"]}", .. script, "umockdev-wrapper", await Needs.CompiledAsync("FakeHackRf", "umockdev-1.0", "fake-hackrf")];
    }

    private void AssertPortsAreInPlace()
    {
        byte[] expected = [.. Connectors.SelectMany(connector => Enumerable.Repeat(_antennas[connector], 5).SelectMany(period => period))];
        Assert.All(Recording.Snapshots, snapshot => Assert.Equal(expected, snapshot.Bytes));
    }
}
