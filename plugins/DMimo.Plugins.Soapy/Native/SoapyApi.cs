using System.Runtime.InteropServices;

namespace DMimo.Plugins.Soapy.Native;

/// <summary>The C API of SoapySDR 0.8, as Device.h, Modules.h, Types.h, Constants.h and Errors.h declare it.</summary>
internal static unsafe partial class SoapyApi
{
    public const int Receive = 1;
    public const int HasTime = 1 << 2;
    public const int EndAbrupt = 1 << 3;

    public const int Timeout = -1;
    public const int Corruption = -3;
    public const int Overflow = -4;
    public const int NotSupported = -5;

    private const string Library = "SoapySDR";
    private const StringMarshalling Utf8 = StringMarshalling.Utf8;

    [LibraryImport(Library)]
    public static partial nint SoapySDR_getABIVersion();

    [LibraryImport(Library)]
    public static partial nint SoapySDR_errToStr(int errorCode);

    [LibraryImport(Library)]
    public static partial void SoapySDR_loadModules();

    [LibraryImport(Library)]
    public static partial nint* SoapySDR_listModules(out nuint length);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial Kwargs SoapySDR_getLoaderResult(string path);

    [LibraryImport(Library)]
    public static partial void SoapySDRStrings_clear(nint** elements, nuint length);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial Kwargs SoapySDRKwargs_fromString(string markup);

    [LibraryImport(Library)]
    public static partial void SoapySDRKwargs_clear(Kwargs* args);

    [LibraryImport(Library)]
    public static partial void SoapySDRKwargsList_clear(Kwargs* args, nuint length);

    [LibraryImport(Library)]
    public static partial nint SoapySDRDevice_lastError();

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial Kwargs* SoapySDRDevice_enumerateStrArgs(string args, out nuint length);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint SoapySDRDevice_makeStrArgs(string args);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_unmake(nint device);

    [LibraryImport(Library)]
    public static partial nuint SoapySDRDevice_getNumChannels(nint device, int direction);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int SoapySDRDevice_setClockSource(nint device, string source);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int SoapySDRDevice_setTimeSource(nint device, string source);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int SoapySDRDevice_setAntenna(nint device, int direction, nuint channel, string name);

    [LibraryImport(Library)]
    [return: MarshalAs(UnmanagedType.U1)]
    public static partial bool SoapySDRDevice_hasGainMode(nint device, int direction, nuint channel);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setGainMode(nint device, int direction, nuint channel, [MarshalAs(UnmanagedType.U1)] bool automatic);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setGain(nint device, int direction, nuint channel, double value);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setBandwidth(nint device, int direction, nuint channel, double bandwidth);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setFrequency(nint device, int direction, nuint channel, double frequency, Kwargs* args);

    [LibraryImport(Library)]
    public static partial double SoapySDRDevice_getFrequency(nint device, int direction, nuint channel);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_setSampleRate(nint device, int direction, nuint channel, double rate);

    [LibraryImport(Library)]
    public static partial double SoapySDRDevice_getSampleRate(nint device, int direction, nuint channel);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    [return: MarshalAs(UnmanagedType.U1)]
    public static partial bool SoapySDRDevice_hasHardwareTime(nint device, string what);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial long SoapySDRDevice_getHardwareTime(nint device, string what);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial int SoapySDRDevice_setHardwareTime(nint device, long timeNs, string what);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint SoapySDRDevice_setupStream(nint device, int direction, string format, ReadOnlySpan<nuint> channels, nuint channelCount, Kwargs* args);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_closeStream(nint device, nint stream);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_activateStream(nint device, nint stream, int flags, long timeNs, nuint elements);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_deactivateStream(nint device, nint stream, int flags, long timeNs);

    [LibraryImport(Library)]
    public static partial int SoapySDRDevice_readStream(nint device, nint stream, ReadOnlySpan<nint> buffers, nuint elements, ref int flags, ref long timeNs, CLong timeoutUs);

    [StructLayout(LayoutKind.Sequential)]
    public struct Kwargs
    {
        public nuint Size;
        public nint* Keys;
        public nint* Values;
    }
}
