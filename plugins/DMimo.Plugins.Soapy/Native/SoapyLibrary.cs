using System.Runtime.InteropServices;
using DMimo.Sounding;
using static DMimo.Plugins.Soapy.Native.SoapyApi;

namespace DMimo.Plugins.Soapy.Native;

/// <summary>Loads SoapySDR, and asks it for its drivers and devices.</summary>
internal static unsafe class SoapyLibrary
{
    private const string Cure = "Install SoapySDR 0.8 and your radio's module; on Debian or Ubuntu: apt install libsoapysdr0.8 soapysdr-module-all.";

    private static readonly Lock Loading = new();
    private static readonly NativeDependency Library = new(typeof(SoapyLibrary).Assembly, "DMIMO_SOAPYSDR_LIBRARY",
        ["libSoapySDR.so.0.8", "libSoapySDR.so", "SoapySDR.dll", "libSoapySDR.dylib", "/opt/homebrew/lib/libSoapySDR.dylib"], Cure);

    public static string TextOf(nint text) => Marshal.PtrToStringUTF8(text) ?? "";

    /// <summary>The drivers of the installed modules. This opens no device and searches for none.</summary>
    public static string[] Drivers()
    {
        Library.Require();

        // setupStream had other parameters before 0.8.
        if (TextOf(SoapySDR_getABIVersion()) is var version && !version.StartsWith("0.8", StringComparison.Ordinal))
            throw new InputException("SoapySDR", $"version {version} is installed", Cure);
        lock (Loading)
        {
            SoapySDR_loadModules();
            nint* modules = SoapySDR_listModules(out nuint count);
            var drivers = new SortedSet<string>(StringComparer.Ordinal);
            for (nuint i = 0; i < count; i++)
            {
                Kwargs errors = SoapySDR_getLoaderResult(TextOf(modules[i]));
                drivers.UnionWith(Read(errors).Where(error => error.Value.Length == 0).Select(error => error.Key));
                SoapySDRKwargs_clear(&errors);
            }

            SoapySDRStrings_clear(&modules, count);
            return [.. drivers];
        }
    }

    public static List<Dictionary<string, string>> Enumerate(string filter)
    {
        Kwargs* found = SoapySDRDevice_enumerateStrArgs(filter, out nuint count);
        var devices = new List<Dictionary<string, string>>();
        for (nuint i = 0; i < count; i++)
            devices.Add(Read(found[i]));
        SoapySDRKwargsList_clear(found, count);
        return devices;
    }

    private static Dictionary<string, string> Read(Kwargs args)
    {
        var entries = new Dictionary<string, string>();
        for (nuint i = 0; i < args.Size; i++)
            entries[TextOf(args.Keys[i])] = TextOf(args.Values[i]);
        return entries;
    }
}
