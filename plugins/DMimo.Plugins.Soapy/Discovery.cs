using DMimo.Plugins.Soapy.Native;

namespace DMimo.Plugins.Soapy;

/// <summary>Finds devices. Some drivers do that by multicast or broadcast, so unasked only those that keep to USB are tried.</summary>
internal static class Discovery
{
    private static readonly string[] OnUsb = ["airspy", "airspyhf", "bladerf", "hackrf", "lime", "miri", "rtlsdr", "sdrplay"];

    // What tells one device from another. The other keys only describe it.
    private static readonly string[] Identifying = ["driver", "remote", "remote:driver", "remote:type", "type", "serial", "addr", "uri", "hostname"];

    public static Dictionary<string, string> KeysOf(string arguments) => arguments.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        .Select(pair => pair.Split('=', 2, StringSplitOptions.TrimEntries)).DistinctBy(pair => pair[0]).ToDictionary(pair => pair[0], pair => pair.ElementAtOrDefault(1) ?? "");

    public static IReadOnlyList<FoundDevice> Find(string filter)
    {
        if (filter.Length == 0)
            return [.. SoapyLibrary.Drivers().SelectMany(FindQuietly)];
        if (!KeysOf(filter).TryGetValue("driver", out string? driver))
            throw new InputException(filter, "the filter must name a driver", "Write it like driver=uhd.");
        RequireDriver(driver);
        return [.. Search(filter)];
    }

    public static void RequireDriver(string driver)
    {
        if (SoapyLibrary.Drivers() is var installed && !installed.Contains(driver))
        {
            throw new InputException($"driver={driver}", $"SoapySDR has no such driver ({(installed.Length > 0 ? $"it has {string.Join(", ", installed)}" : "it has none")})",
                $"Install its module; on Debian or Ubuntu: apt install soapysdr-module-{(driver == "lime" ? "lms7" : driver)}.");
        }
    }

    private static IEnumerable<FoundDevice> FindQuietly(string driver) => OnUsb.Contains(driver) ? Search($"driver={driver}")
        : (driver == "uhd" ? Search("driver=uhd,type=b200") : []).Append(new("", $"The driver '{driver}' may search the network, so it is asked only by: dmimo devices --source soapy --filter driver={driver}"));

    private static IEnumerable<FoundDevice> Search(string filter) => SoapyLibrary.Enumerate(filter).Select(keys => new FoundDevice(
        string.Join(',', Identifying.Where(keys.ContainsKey).Select(key => $"{key}={keys[key]}")),
        keys.GetValueOrDefault("label") ?? keys.GetValueOrDefault("driver") ?? ""));
}
