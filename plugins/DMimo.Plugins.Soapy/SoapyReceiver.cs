using DMimo.Plugins.Soapy.Native;
using DMimo.Sounding;

namespace DMimo.Plugins.Soapy;

/// <summary>One device. All its APs share a stream, in which each has a run of channels.</summary>
internal sealed class SoapyReceiver(string name, (AccessPoint Ap, SoundingPlan Plan)[] aps, SoapySettings settings, StageContext context) : IReceiver
{
    // Time for a start command to reach the device.
    private const long LeadNs = 200_000_000;

    private readonly int[] _channels = [.. aps.SelectMany(own => Enumerable.Range(own.Ap.Channel, own.Plan.Chains))];
    private bool _hasToldOfStamps;

    public string Name => name;

    public IReadOnlyList<AccessPoint> Aps { get; } = [.. aps.Select(own => own.Ap)];

    public bool SharesNumbering => settings.FrontEnd.SharedStart != SharedStart.None;

    // A shared restart waits for a whole second.
    public TimeSpan StallTimeout => TimeSpan.FromSeconds(3 + settings.OverflowDelayS + 1 / settings.SnapshotRateHz);

    public IEnumerable<RawSnapshot> Receive(CancellationToken cancellationToken)
    {
        Discovery.RequireDriver(Discovery.KeysOf(name)["driver"]);
        using var device = new SoapyDevice(name);
        SampleFormat[] formats = Configure(device);
        if (SharesNumbering)
            PpsClock.Set(device, name, context.Time, cancellationToken);
        SnapshotCutter[] cutters = [.. aps.Zip(formats, (own, format) => new SnapshotCutter(own.Ap, format, own.Plan.PeriodSamples(format.SampleRateHz)))];
        long? firstStart = null;
        while (!cancellationToken.IsCancellationRequested)
        {
            // A new stream, because a driver may keep old samples across a mere stop and start.
            using var stream = new SoapyStream(device, _channels, settings.StreamArgs);
            long? startNs = Start(device, stream, cutters, context.Time.GetElapsedTime(firstStart ??= context.Time.GetTimestamp()));
            var continuity = new Continuity(formats[0].SampleRateHz, settings.OverflowDelayS, startNs);
            while (!cancellationToken.IsCancellationRequested && Read(stream, continuity, cutters))
            {
                foreach (RawSnapshot snapshot in cutters.SelectMany(cutter => cutter.Release(settings.OverflowDelayS)))
                    yield return snapshot;
            }

            Array.ForEach(cutters, cutter => cutter.Discard("overflow"));
        }
    }

    private SampleFormat[] Configure(SoapyDevice device)
    {
        if (_channels.Max() >= device.Channels)
            throw new InputException(name, $"the profile needs receive channel {_channels.Max()}, and the device has {device.Channels}, counted from 0", "Correct the AP's channel; it takes one channel for each port, or for each switch.");
        try
        {
            device.SetReferences(settings);
            Array.ForEach(_channels, channel => device.Tune(channel, aps[0].Plan.CarrierHz, settings));
        }
        catch (IOException refusal)
        {
            throw new InputException(name, refusal.Message.TrimEnd('.'), "Correct it in the profile; SoapySDRUtil --probe lists what the device can do.");
        }

        return [.. aps.Select(own => FormatOf(device, own.Ap, own.Plan))];
    }

    private SampleFormat FormatOf(SoapyDevice device, AccessPoint ap, SoundingPlan plan)
    {
        (double rateHz, double carrierHz) = device.TuningOf(ap.Channel);
        if (rateHz < 1 || rateHz != device.TuningOf(_channels[0]).SampleRateHz || Enumerable.Range(ap.Channel, plan.Chains).Any(channel => device.TuningOf(channel) != (rateHz, carrierHz)))
            throw new InputException(name, $"the channels of AP '{ap.Id}' did not take one rate and frequency", "Choose a sample_rate_hz and a carrier_hz that all of them can set.");
        if (rateHz != settings.SampleRateHz || carrierHz != plan.CarrierHz)
        {
            context.Warn(
                "rate-differs",
                FormattableString.Invariant($"{name} set {rateHz:0.######} samples a second at {carrierHz:0.###} Hz, where the profile has {settings.SampleRateHz:0.###} at {plan.CarrierHz:0.###} Hz. What it set is used and recorded; the sender must match it."));
        }

        plan.RequireWholeSeconds(rateHz);
        return plan.FormatOf("cf32_le", rateHz, carrierHz);
    }

    // Returns the time of the first sample, where that is promised.
    private long? Start(SoapyDevice device, SoapyStream stream, SnapshotCutter[] cutters, TimeSpan elapsed)
    {
        if (SharesNumbering)
        {
            long second = (device.TimeNs + LeadNs) / PpsClock.SecondNs + 1;
            Array.ForEach(cutters, cutter => cutter.StartAt(second));
            return stream.TryStartAt(second * PpsClock.SecondNs) ? second * PpsClock.SecondNs
                : throw new InputException(name, "a shared start needs a timed start, which this driver lacks", "Set front_end.shared_start: none and synchronisation: none.");
        }

        // A timed start also lines up the channels of one device.
        Array.ForEach(cutters, cutter => cutter.StartAfter(elapsed));
        if (!device.HasClock || !stream.TryStartAt(device.TimeNs + LeadNs))
            stream.Start();
        return null;
    }

    // Returns false when only a new start can bring the ports back into their places.
    private bool Read(SoapyStream stream, Continuity continuity, SnapshotCutter[] cutters)
    {
        Block block = stream.Read();
        if (continuity.GapBefore(block) is not { } gap)
            return false;
        if (continuity.StampsStandStill && !_hasToldOfStamps)
            TellOfStandingStamps();
        for (int i = 0, first = 0; i < cutters.Length; first += aps[i++].Plan.Chains)
        {
            if (gap > 0)
                cutters[i].Skip(gap, "overflow");
            cutters[i].Add(stream.Interleave(first, aps[i].Plan.Chains, block.Samples));
        }

        return true;
    }

    private void TellOfStandingStamps()
    {
        // Such a driver accepts a timed start, and starts at once.
        if (SharesNumbering)
        {
            throw new InputException(name, "a shared start needs time stamps, and this driver's stand still",
                "Set front_end.shared_start: none and synchronisation: none.");
        }

        _hasToldOfStamps = true;
        string ports = aps.Any(own => own.Plan.Chains < own.Plan.Ports) ? ", and a switch's ports are mixed up" : "";
        context.Warn(
            "time-stamps-still",
            $"{name}: its time stamps stand still, so samples are counted instead. Lost samples cannot be "
                + "noticed unless the driver reports them, and a bladeRF with two channels does not. After such a loss, "
                + $"times are too early{ports}. Keep sample_rate_hz well within what the link and the computer carry.");
    }
}
