using DMimo.Plugins.Soapy.Native;

namespace DMimo.Plugins.Soapy;

/// <summary>Sets a device's clock to UTC on its pulse per second. The computer's clock only has to name the second.</summary>
internal static class PpsClock
{
    public const long SecondNs = 1_000_000_000;

    public static void Set(SoapyDevice device, string name, TimeProvider time, CancellationToken cancellationToken)
    {
        if (!device.HasPps)
            throw new InputException(name, "a shared start needs a clock that is set by a pulse per second, and this device has none", "Set front_end.shared_start: none and synchronisation: none.");
        double NowS() => time.GetUtcNow().ToUnixTimeMilliseconds() / 1e3;
        void WaitUntil(double seconds) => Task.Delay(TimeSpan.FromSeconds(Math.Max(0, seconds - NowS())), time, cancellationToken).GetAwaiter().GetResult();

        // In the middle of a second there is no doubt which pulse comes next.
        while (NowS() % 1 is < 0.3 or > 0.7)
            WaitUntil(Math.Round(NowS()) + 0.35);
        long next = (long)NowS() + 1;
        device.SetTimeAtNextPps(next * SecondNs);
        WaitUntil(next + 0.3);
        double before = NowS(), deviceS = (double)device.TimeNs / SecondNs;
        if (deviceS < before - 0.3 || deviceS > NowS() + 0.3)
            throw new InputException(name, "its clock was not set by a pulse on the UTC second", "Check time_source, the pulse's cable, and that this computer's clock is right within 0.2 s.");
    }
}
