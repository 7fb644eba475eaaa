using DMimo.Formats;

namespace DMimo.Plugins.BleCte;

/// <summary>Merges the locators' logs by packet. A packet is a step, at the earliest time that any locator logged it.</summary>
internal sealed class BleCteSource(BleCteSettings settings, StageContext context) : ISource
{
    private const int MiddleChannel = 17;

    // Loggers stamp a packet within this of each other. It tells a counter that has restarted from one that is merely behind.
    private static readonly TimeSpan SamePacket = TimeSpan.FromSeconds(5);

    private readonly Dictionary<(int Ports, int Channel), SnapshotLayout> _layouts = [];

    public SignalDescription Describe(AccessPoint ap) => new() { Layout = LayoutOf(ap, MiddleChannel) };

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) => Steps(recording.Path, cancellationToken).ToAsyncEnumerable();

    /// <summary>Data channels skip the advertising channel in their midst; 37 to 39 are the advertising channels.</summary>
    internal static double CarrierHzOf(int channel) => 1e6 * channel switch { 37 => 2402, 38 => 2426, 39 => 2480, <= 10 => 2404 + 2 * channel, _ => 2406 + 2 * channel };

    private SnapshotLayout LayoutOf(AccessPoint ap, int channel)
    {
        (int Ports, int Channel) key = (ap.Array!.PortCount, channel);
        lock (_layouts)
            return _layouts.TryGetValue(key, out SnapshotLayout? layout) ? layout : _layouts[key] = new(key.Ports, [CarrierHzOf(channel)]) { BandHz = (CarrierHzOf(37), CarrierHzOf(39)) };
    }

    private IEnumerable<SourceStep> Steps(string folder, CancellationToken cancellationToken)
    {
        var locators = new List<Locator>();
        bool isRefused = false;
        try
        {
            Open(folder, locators);
            (DateTimeOffset? start, ushort? counter, long sequence, double timeS, bool isUsable) = (null, null, -1, double.NegativeInfinity, false);
            while (NextPacket(locators) is [_, ..] holders)
            {
                cancellationToken.ThrowIfCancellationRequested();
                IqReport first = holders.Select(locator => locator.File.Next!).MinBy(report => report.Date)!;
                start ??= first.Date;
                sequence += counter is { } previous ? Math.Max(1, (int)(short)(first.Sequence - previous)) : 1;
                counter = first.Sequence;

                // A coarse clock can give two packets one stamp, and steps must follow each other.
                timeS = Math.Max((first.Date - start.Value).TotalSeconds, Math.Round(timeS + 1e-4, 7));
                ApInput[] inputs = [.. holders.Select(locator => locator.Take(sequence, timeS)).OfType<ApInput>()];
                isUsable |= inputs.Length > 0;
                yield return new(sequence, timeS, inputs) { Progress = locators.Average(locator => locator.File.Progress) };
            }

            isRefused = !isUsable;
            if (isRefused)
                throw new InputException(folder, $"no packet is usable ({locators.SelectMany(locator => locator.Warnings()).First().Text.TrimEnd('.')})", "Check the files, and reference_samples and switch_period in the profile.");
        }
        finally
        {
            foreach (RunWarning warning in isRefused ? [] : locators.SelectMany(locator => locator.Warnings()))
                context.Warn(warning);
            locators.ForEach(locator => locator.Dispose());
        }
    }

    private static Locator[] NextPacket(List<Locator> locators)
    {
        if (locators.Select(locator => locator.File.Next).OfType<IqReport>().MinBy(report => report.Date) is not { } earliest)
            return [];
        Locator[] current = [.. locators.Where(locator => locator.File.Next is { } next && next.Date - earliest.Date < SamePacket)];
        int Lead(Locator locator) => (short)(locator.File.Next!.Sequence - earliest.Sequence);
        int least = current.Min(Lead);
        return [.. current.Where(locator => Lead(locator) == least)];
    }

    // Null where the reports' dates are used.
    private SequenceClock? ClockFor(string folder, IEnumerable<string> logs)
    {
        if (settings.PacketIntervalS is { } intervalS)
            return new(intervalS);
        var parser = new IqReportParser(0, conjugate: false);
        IEnumerable<IqReport> reports = logs
            .SelectMany(log => IqReportFile.Scan(log, parser, withSamples: false))
            .Select(entry => entry.Report);
        if (!reports.Any() || reports.Any(report => report.HasDate))
            return null;
        context.Warn(
            "times-uncertain",
            $"{folder}: the reports have no date, so their times come from the sequence, "
                + FormattableString.Invariant($"at an assumed interval of {SequenceClock.AssumedIntervalS} s. ")
                + "Set source.packet_interval_s to the tag's advertising or connection interval.");
        return new(SequenceClock.AssumedIntervalS);
    }

    private void Open(string folder, List<Locator> locators)
    {
        // With the ids 1 and 11, a file that ends in 11 belongs to the longer one.
        ILookup<AccessPoint?, string> files = InputFile.InFolder(folder, "a file of IQ reports for each AP")
            .Where(path => !Path.GetFileName(path).StartsWith('.') && !Path.GetExtension(path).Equals(".csv", StringComparison.OrdinalIgnoreCase))
            .ToLookup(path => context.Site.Aps.Where(ap => Path.GetFileNameWithoutExtension(path).EndsWith(ap.Id, StringComparison.OrdinalIgnoreCase)).MaxBy(ap => ap.Id.Length));
        if (files.All(group => group.Key is null))
            throw new InputException(folder, "no file's name ends in the id of an AP", $"Name each log like IQ_{context.Site.Aps[0].Id}.json, or correct the ids in the profile.");
        SequenceClock? clock = ClockFor(folder, files.Where(group => group.Key is not null).SelectMany(group => group));
        foreach (AccessPoint ap in context.Site.Aps)
        {
            string[] own = [.. files[ap]];
            if (own.Length > 1)
                throw new InputException(own[0], $"{own[1]} is also a log of AP '{ap.Id}'", "Keep one recording in a folder.");
            if (own.Length == 0)
                context.Warn("ap-missing", $"{folder} has no file whose name ends in '{ap.Id}'. That AP is left out.", ap);
            else
                locators.Add(new(ap, own[0], settings, clock, channel => LayoutOf(ap, channel)));
        }
    }
}
