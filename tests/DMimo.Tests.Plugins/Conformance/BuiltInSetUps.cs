using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace DMimo.Tests.Plugins.Conformance;

/// <summary>What each built-in plugin needs beyond its defaults.</summary>
public sealed class BuiltInSetUps : IDisposable
{
    private const string Sounder = "fft_size: 256, tones: 201, snapshot_rate_hz: 10";

    private readonly TempFolder _folder = new();
    private readonly FrameServer _frontEnd = new();
    private readonly UdpClient _listener = new(new IPEndPoint(IPAddress.Loopback, 0));

    private Campaign Campaign => field ??= Campaigns.Write(_folder["campaign"]);

    public async Task<PluginHarness> HarnessAsync(string stage, string name)
    {
        var plugins = PluginCatalogue.Load();
        PluginInfo plugin = plugins.Plugins.Single(plugin => plugin.Stage.Section == stage && plugin.Name == name);
        PluginHarness For(string settings = "", string recording = "") => PluginHarness.For(plugins, plugin, $"{{{settings}}}", recording);
        return (stage, name) switch
        {
            ("source", "simulator") => For(Sounder),
            ("source", "openucs") => For(Sounder, Campaign.Recording),
            ("source", "tcp") => For($"{Sounder}, address: '{_frontEnd.Address}'"),
            ("source", "sigmf") => For("fft_size: 256, tones: 201", SigMfFile()),

            // Their receivers need a radio, so only their replay is checked here. DMimo.Tests.Live has stand-ins for the radios.
            ("source", "soapy" or "hackrf") => For("slots: 16, sample_rate_hz: 4e4, fft_size: 32, tones: 25, snapshot_rate_hz: 10, front_end: {shared_start: all}", SigMfFile()),
            ("source", "paths") => For(recording: await PathsAsync()),
            ("source", "ble-cte") => For(recording: IqReports()).With("synchronisation", "none"),
            ("source", "array-file") => For("axes: [time, ap, port, tone], snapshot_rate_hz: 10, tone_spacing_hz: 2e6", NumPyFile()),
            ("source", "touchstone") => For("files: '{step}_{ap}_{port}.s1p'", Sweeps()),
            ("calibration", "touchstone") => For($"files: '{Sweeps()}/0_{{ap}}_{{port}}.s1p'"),
            ("calibration", "back-to-back") => For("recording: from-the-simulator, reference_delay_s: 5e-9"),
            ("selection", not "all") => For("active_aps: 2"),
            ("sinks", "dashboard") => For("port: 0"),
            ("sinks", "json-lines") => For($"udp: '{_listener.Client.LocalEndPoint}'"),
            _ => For(),
        };
    }

    public void Dispose()
    {
        _listener.Dispose();
        _frontEnd.Dispose();
        _folder.Dispose();
    }

    private async Task<string> PathsAsync()
    {
        await Dmimo.SucceedAsync("run", "--profile", Campaigns.SceneFile, "--no-report", "--out", _folder["paths"]);
        return _folder["paths/paths.csv"];
    }

    private string NumPyFile()
    {
        var random = new Random(1);
        float[] parts = [.. Enumerable.Range(0, 2 * 12 * 4 * 16 * 8).Select(_ => random.NextSingle())];
        string header = "{'descr': '<c8', 'fortran_order': False, 'shape': (12, 4, 16, 8), }".PadRight(117) + "\n";
        File.WriteAllBytes(_folder["h.npy"], [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header), .. MemoryMarshal.AsBytes(parts.AsSpan())]);
        return _folder["h.npy"];
    }

    private string SigMfFile()
    {
        byte[] samples = new byte[12 * 4 * 16 * 256 * 2 * 2];
        new Random(1).NextBytes(samples);
        File.WriteAllBytes(_folder["rx.sigmf-data"], samples);
        return _folder.Write("rx.sigmf-meta", """{"global": {"core:datatype": "ci8", "core:num_channels": 4}}""");
    }

    private string Sweeps()
    {
        foreach ((int step, int ap, int port) in from step in Enumerable.Range(0, 8) from ap in Enumerable.Range(1, 4) from port in Enumerable.Range(1, 16) select (step, ap, port))
            _folder.Write($"vna/{step}_p{ap}_{port}.s1p", "# MHz S RI R 50\n" + string.Concat(Enumerable.Range(0, 7).Select(point => $"{5300 + 100 * point} {1 + step} {port}\n")));
        return _folder["vna"];
    }

    private string IqReports()
    {
        var random = new Random(1);
        for (int ap = 1; ap <= 4; ap++)
        {
            _folder.Write($"ble/IQ_p{ap}.json", string.Join('\n', Enumerable.Range(0, 12).Select(packet => JsonSerializer.Serialize(
                new { channel = packet, sequence = packet, date = $"2024-01-01 00:00:{packet:00}", samples = Enumerable.Range(0, 2 * (8 + 16)).Select(_ => random.Next(-100, 100)) }))));
        }

        return _folder["ble"];
    }
}
