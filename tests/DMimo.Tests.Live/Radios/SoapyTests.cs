using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DMimo.Tests.Live.Rig;

namespace DMimo.Tests.Live.Radios;

/// <summary>The real SoapySDR with the module of Native/FakeSoapy.cpp, whose samples are their own indices.</summary>
public sealed class SoapyTests : IDisposable
{
    private const int Period = 12_800;
    private const int Length = 320;

    private readonly TempFolder _folder = new();

    private Recorded First => new(_folder["out"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Channels_stay_in_step_through_short_reads_and_what_the_device_set_is_recorded()
    {
        string messages = await CaptureUntilAsync("driver=fake", () => new Recorded(_folder["out"], 1).Count >= 5, "--set", "source.sample_rate_hz=255900", "--set", "carrier_hz=2400000400");

        Assert.Contains("set 256000 samples a second at 2400000000 Hz", messages);
        Assert.Equal((256e3, 2.4e9), ((double)First.Meta["global"]["core:sample_rate"], (double)Assert.Single(First.Captures)["core:frequency"]));
        Assert.All(StartsOf(0).Concat(StartsOf(1)), snapshot => Assert.Equal(snapshot.Sequence * Period, snapshot.Start));
    }

    [Theory]
    [InlineData("still", 1)]
    [InlineData("true", 0)]
    [InlineData("none", 0)]
    public async Task Stamps_that_stand_still_are_named_once_and_cost_no_snapshot(string stamps, int warnings)
    {
        string messages = await CaptureUntilAsync($"driver=fake,stamps={stamps}", () => First.Count >= 10);

        Assert.Equal(warnings, Regex.Count(messages, "stand still.*Lost samples cannot be noticed"));
        Assert.Single(First.Captures);
        Assert.All(StartsOf(0).Concat(StartsOf(1)), snapshot => Assert.Equal(snapshot.Sequence * Period, snapshot.Start));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30_000)]
    public async Task Time_stamps_measure_an_overflow_even_if_it_is_reported_late(int late)
    {
        await CaptureUntilAsync($"driver=fake,gap_at={8 * Period + 100},gap={Period + 77},late={late}", () => First.Count >= 15);

        Assert.Equal((8, 2, "overflow"), First.Gaps[0]);
        Assert.All(StartsOf(0).Concat(StartsOf(1)), snapshot => Assert.Equal(snapshot.Sequence * Period, snapshot.Start));
    }

    [Theory]
    [InlineData("none", 0)]
    [InlineData("none", 30_000)]
    [InlineData("counted", 30_000)]
    [InlineData("still", 0)]
    public async Task An_overflow_of_unknown_length_restarts_the_stream(string stamps, int late)
    {
        string messages = await CaptureUntilAsync($"driver=fake,stamps={stamps},gap_at={8 * Period + 100},gap=77,late={late}", () => First.Captures.Length == 2);

        Assert.Equal("overflow", First.Gaps[0].Reason);
        Assert.Contains($"AP 'a' lost {First.Gaps.Sum(gap => gap.Count)} of", messages);
        Assert.All(StartsOf(0).Concat(StartsOf(1)), snapshot => Assert.Equal(0, snapshot.Start % Period));
    }

    [Fact]
    public async Task An_unplugged_device_rejoins_while_another_goes_on()
    {
        string messages = await CaptureUntilAsync($"driver=fake,unplug_at={8 * Period},retune=5000", () => First.Captures.Length == 2 && new Recorded(_folder["out"], 1).Count > 0,
            "--set", "source.devices.b='driver=fake,serial=F2'");

        Assert.Matches("was lost after .*the cable is out(.|\n)*is back .*may be stale(.|\n)*retuned to 2400005000 Hz", messages);
        Assert.Single(new Recorded(_folder["out"], 1).Captures);
    }

    [Fact]
    public async Task A_shared_start_gives_two_devices_the_same_instants()
    {
        var second = new Recorded(_folder["out"], 1);
        await CaptureUntilAsync("driver=fake", () => First.Count > 45 && second.Count > 45,
            "--set", "source.devices.b='driver=fake,serial=F2'", "--set", "source.front_end.shared_start=all", "--set", "synchronisation=ue", "--set", "source.snapshot_rate_hz=19");

        // Each stream counts from its own whole second, and a period of 13440 samples does not divide one.
        long[] differences = [.. StartsOf(0).Join(StartsOf(1), a => a.Sequence, b => b.Sequence, (a, b) => a.Start - b.Start)];
        Assert.Equal(0, Assert.Single(differences.Distinct()) % 256_000);
        Assert.All(StartsOf(0), snapshot => Assert.Equal(0, snapshot.Start % 64));
    }

    [Fact]
    public async Task A_device_behind_SoapyRemote_is_recorded()
    {
        // The server announces itself by multicast wherever it can, so both ends get a network that has only a loopback interface.
        // It also exits unless it has a message bus, so it gets an empty one of its own.
        await Needs.SucceedingAsync("command -v SoapySDRServer && command -v dbus-run-session && ls /usr/lib/*/SoapySDR/modules0.8/libremoteSupport.so && unshare -rn ip link set lo up", "SoapyRemote, dbus-daemon and a network namespace");
        const string WithServer = "ip link set lo up; DBUS_SYSTEM_BUS_ADDRESS=$DBUS_SESSION_BUS_ADDRESS SoapySDRServer --bind=127.0.0.1:55132 >/dev/null 2>&1 & server=$!; \"$@\"; status=$?; kill -KILL $server; exit $status";
        string[] capture = await CommandAsync("driver=remote,remote=tcp://127.0.0.1:55132,remote:driver=fake,remote:timeout=10000000", "--set", "source.stream_args=remote:prot=tcp", "--duration", "0.5");
        ToolResult result = await Child.RunAsync([capture[0], "unshare", "-rn", "dbus-run-session", "--", "sh", "-c", WithServer, "sh", .. capture[1..]]);

        Assert.True(result.Status == 0, result.Error);
        Assert.Equal(Enumerable.Range(0, 10).Select(step => ((long)step, (long)step * Period)), StartsOf(1));
    }

    [Fact]
    public async Task Only_drivers_that_keep_to_USB_are_asked_unless_one_is_named()
    {
        string[] devices = [await ModuleAsync(), $"FAKE_ASKED={_folder["asked"]}", .. Child.Tool, "devices", "--source", "soapy", "--json"];
        static IEnumerable<string> Addresses(ToolResult result) => JsonNode.Parse(result.Output).AsArray().Select(device => (string)device["device"]);
        ToolResult quiet = await Child.RunAsync(devices);
        Assert.Contains("driver=sdrplay,serial=U1", Addresses(quiet));
        Assert.Contains("--filter driver=fake", quiet.Error);
        Assert.False(File.Exists(_folder["asked"]));

        Assert.Equal(["driver=fake,serial=F1"], Addresses(await Child.RunAsync([.. devices, "--filter", "driver=fake"])));
        Assert.True(File.Exists(_folder["asked"]));
    }

    [Theory]
    [InlineData("driver=nosuch", "version=1", "apt install soapysdr-module-nosuch")]
    [InlineData("driver=fake", "source.antenna=TX", "no antenna TX")]
    [InlineData("driver=fake", "aps.0.channel=3", "receive channel 4")]
    [InlineData("driver=fake,stamps=none", "source.front_end.shared_start=all", "pulse per second")]
    [InlineData("driver=fake,pps=no", "source.front_end.shared_start=all", "was not set by a pulse")]
    [InlineData("driver=fake,stamps=still", "source.front_end.shared_start=all", "stand still")]
    public async Task A_wrong_set_up_is_named(string device, string change, string message)
    {
        ToolResult result = await Child.RunAsync(await CommandAsync(device, "--set", change));
        Assert.True(result.Status == 2 && result.Error.Contains(message, StringComparison.Ordinal), result.Error);
    }

    [Fact]
    public async Task A_missing_library_names_its_package()
    {
        ToolResult result = await Child.RunAsync([$"DMIMO_SOAPYSDR_LIBRARY={_folder["none.so"]}", .. Child.Tool, "capture", "--profile", ProfileOf("driver=fake"), "--out", _folder["out"]]);
        Assert.True(result.Status == 2 && result.Error.Contains("apt install libsoapysdr0.8", StringComparison.Ordinal), result.Error);
    }

    private static async Task<string> ModuleAsync() => $"SOAPY_SDR_PLUGIN_PATH={Path.GetDirectoryName(await Needs.CompiledAsync("FakeSoapy", "SoapySDR", "libfake.so", "-shared -fPIC"))}";

    private string ProfileOf(string device) =>
        _folder.Write("profile.yaml", Signal.Profile($"{{plugin: soapy, device: '{device}', sample_rate_hz: 256000, fft_size: 64, tones: 51, snapshot_rate_hz: 20}}", 2, 2, 0));

    private async Task<string[]> CommandAsync(string device, params string[] more) =>
        [await ModuleAsync(), .. Child.Tool, "capture", "--profile", ProfileOf(device), "--out", _folder["out"], "--record-only", .. more];

    private async Task<string> CaptureUntilAsync(string device, Func<bool> isEnough, params string[] more) => await Child.CaptureUntilAsync(await CommandAsync(device, more), isEnough);

    // The index of each snapshot's first sample. All its samples must follow on from it, on the AP's own two channels.
    private (long Sequence, long Start)[] StartsOf(int ap) => [.. new Recorded(_folder["out"], ap).Snapshots.Select(snapshot =>
    {
        float[] values = MemoryMarshal.Cast<byte, float>(snapshot.Bytes).ToArray();
        int channel = ap == 0 ? 2 : 0;
        Assert.Equal(Enumerable.Range(0, Length).SelectMany(n => new[] { values[0] + n, channel, values[0] + n, channel + 1 }), values);
        return (snapshot.Sequence, (long)values[0]);
    })];
}
