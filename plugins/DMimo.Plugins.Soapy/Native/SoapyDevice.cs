using static DMimo.Plugins.Soapy.Native.SoapyApi;

namespace DMimo.Plugins.Soapy.Native;

/// <summary>An open device's receive side. Every failure of the driver is an <see cref="IOException"/> with its own words.</summary>
internal sealed class SoapyDevice(string arguments) : IDisposable
{
    public nint Handle { get; } = SoapySDRDevice_makeStrArgs(arguments) is not 0 and var handle
        ? handle
        : throw new IOException($"it cannot be opened ({LastError}). If it is plugged in, check that this user may use it: the driver's package has a udev rule, mostly for the group plugdev");

    public int Channels => (int)Checked(SoapySDRDevice_getNumChannels(Handle, Receive));

    public bool HasClock => SoapySDRDevice_hasHardwareTime(Handle, "");

    public bool HasPps => SoapySDRDevice_hasHardwareTime(Handle, "PPS");

    public long TimeNs => Checked(SoapySDRDevice_getHardwareTime(Handle, ""));

    private static string LastError => SoapyLibrary.TextOf(SoapySDRDevice_lastError());

    public static void Check(int status, string action)
    {
        if (status != 0)
            throw Failure(status, action);
    }

    public static IOException Failure(int status, string action) =>
        new($"{action} failed: {(LastError is { Length: > 0 } error ? error : SoapyLibrary.TextOf(SoapySDR_errToStr(status)))}");

    public void SetTimeAtNextPps(long timeNs) => Check(SoapySDRDevice_setHardwareTime(Handle, timeNs, "PPS"), "setting the time");

    public void SetReferences(SoapySettings settings)
    {
        Check(settings.ClockSource is null ? 0 : SoapySDRDevice_setClockSource(Handle, settings.ClockSource), "setting clock_source");
        Check(settings.TimeSource is null ? 0 : SoapySDRDevice_setTimeSource(Handle, settings.TimeSource), "setting time_source");
    }

    public unsafe void Tune(int channel, double carrierHz, SoapySettings settings)
    {
        nuint index = (nuint)channel;
        Kwargs none = default;
        Check(SoapySDRDevice_setSampleRate(Handle, Receive, index, settings.SampleRateHz), "setting sample_rate_hz");
        Check(settings.Antenna is null ? 0 : SoapySDRDevice_setAntenna(Handle, Receive, index, settings.Antenna), "setting antenna");
        Check(settings.BandwidthHz is { } bandwidthHz ? SoapySDRDevice_setBandwidth(Handle, Receive, index, bandwidthHz) : 0, "setting bandwidth_hz");
        Check(SoapySDRDevice_setFrequency(Handle, Receive, index, carrierHz, &none), "setting carrier_hz");
        Check(SoapySDRDevice_hasGainMode(Handle, Receive, index) ? SoapySDRDevice_setGainMode(Handle, Receive, index, automatic: false) : 0, "turning automatic gain off");
        Check(settings.GainDb is { } gainDb ? SoapySDRDevice_setGain(Handle, Receive, index, gainDb) : 0, "setting gain_db");
    }

    /// <summary>What the device really set.</summary>
    public (double SampleRateHz, double CarrierHz) TuningOf(int channel) =>
        (Checked(SoapySDRDevice_getSampleRate(Handle, Receive, (nuint)channel)), Checked(SoapySDRDevice_getFrequency(Handle, Receive, (nuint)channel)));

    public void Dispose() => _ = SoapySDRDevice_unmake(Handle);

    // A getter has no status. Each call clears the calling thread's last error.
    private static T Checked<T>(T value) => LastError is { Length: > 0 } error ? throw new IOException(error) : value;
}
