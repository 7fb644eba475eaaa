using DMimo.Formats;
using DMimo.Formats.SigMf;
using DMimo.Formats.Text;
using DMimo.Formats.Touchstone;

namespace DMimo.Studies.Inspection;

/// <summary>Describes SigMF recordings, Touchstone sweeps, Bluetooth logs and folders.</summary>
internal static class RecordingInspection
{
    private const int MostListed = 16;

    public static Findings OfSigMf(string path)
    {
        const int FirstSamples = 3;
        var findings = new Findings("SigMF");
        IReadOnlyList<SigMfRecording> recordings = SigMfFile.Open(path);
        foreach (SigMfRecording recording in recordings.Take(MostListed))
        {
            string rate = recording.SampleRateHz is { } rateHz ? $" at {Findings.Number(rateHz)} Hz" : "";
            findings.Facts.Add($"{Path.GetFileName(recording.Name)}: {Findings.Counted(recording.Channels, "channel")} of {recording.Type.Name}, {Findings.Counted(recording.SampleCount, "sample")}{rate}, in {Findings.Counted(recording.Captures.Count, "capture")}");
            using var reader = new SampleReader(recording);
            findings.Facts.Add($"  first values: {string.Join(", ", reader.ReadValues(0, (int)Math.Min(FirstSamples, recording.SampleCount)).Take(12).Select(Findings.Number))}");
        }

        if (recordings.Count > MostListed)
            findings.Facts.Add($"and {recordings.Count - MostListed} more");
        SigMfRecording first = recordings[0];
        if (first.IsCaptured)
        {
            findings.Facts.Add("dmimo capture wrote it, so dmimo run replays it with the profile that captured it.");
            return findings;
        }

        if (first.Captures.Select(capture => capture.FrequencyHz).FirstOrDefault(frequencyHz => frequencyHz > 0) is { } carrierHz)
            findings.Profile.Add($"carrier_hz: {Findings.Number(carrierHz)}");
        AddSounder(findings, "sigmf", first.SampleRateHz);
        findings.Profile.Add($"  content: {Findings.Unknown}");
        findings.Doubts.Add("What a snapshot holds: slots (one period for each port), stream (raw samples) or tones.");
        if (!first.Type.IsComplex)
            findings.Doubts.Add("What the real samples are. Add iq_pairs: true if channels pair up as I and Q, else intermediate_hz.");
        return findings;
    }

    public static Findings OfTouchstone(string path)
    {
        Sweep sweep = TouchstoneFile.Read(path);
        var findings = new Findings("Touchstone");
        findings.Facts.Add($"{Findings.Counted(sweep.PortCount, "port")}, {Findings.Counted(sweep.FrequenciesHz.Count, "frequency")} from {Findings.Range(sweep.FrequenciesHz)} Hz");
        findings.Profile.AddRange(
        [
            "source:", "  plugin: touchstone", $"  files: {Findings.Quoted(Path.GetFileName(path))}", $"  parameters: [{string.Join(", ", sweep.Transmissions)}]",
            .. sweep.FrequenciesHz is [var startHz, .., var stopHz] ? [$"  start_hz: {Findings.Number(startHz)}", $"  stop_hz: {Findings.Number(stopHz)}", $"  points: {sweep.FrequenciesHz.Count}"] : Array.Empty<string>(),
        ]);
        findings.Doubts.Add("Which step, AP and port the file is of. Put {step}, {ap} or {channel}, and {port} in files, in place of those parts of its name.");
        findings.Doubts.Add("Which port sends; the parameters below take it to be the first.");
        findings.Doubts.Add("Whether it is a back-to-back response, which calibration: {plugin: touchstone, files: …} reads.");
        return findings;
    }

    public static bool IsIqLog(string path)
    {
        using StreamReader text = TextFile.Open(path);
        char[] block = new char[1 << 14];
        string head = new(block, 0, text.ReadBlock(block));
        return head.TrimStart() is ['{' or '[', ..] && head.Contains("\"samples\"", StringComparison.OrdinalIgnoreCase) && head.Contains("\"channel\"", StringComparison.OrdinalIgnoreCase);
    }

    public static Findings OfIqLog()
    {
        var findings = new Findings("Bluetooth IQ reports of one AP");
        findings.Facts.Add("The recording is the folder that holds one such file for each AP, its name ending in the AP's id.");
        findings.Profile.AddRange(["carrier_hz: 2440000000", "synchronisation: none", "source:", "  plugin: ble-cte", $"  sample_period_s: {Findings.Unknown}", $"  switch_period: {Findings.Unknown}"]);
        findings.Doubts.Add("The time between samples (2e-6 or 4e-6), and the samples after which the switch repeats.");
        findings.Doubts.Add("The sign of the phase. Add conjugate: true if a sample is I − jQ.");
        return findings;
    }

    public static Findings OfFolder(string folder)
    {
        string[] files = InputFile.InFolder(folder, "a recording");
        if (OpenUcsInspection.TryOf(folder) is { } sounder)
            return sounder;

        var findings = new Findings("folder");
        findings.Facts.AddRange(files.GroupBy(Path.GetExtension).Take(MostListed).Select(kind => $"{Findings.Counted(kind.Count(), "file")} like {Path.GetFileName(kind.First())}"));
        findings.Facts.Add("Inspect one of them. Where each AP has its own, source.files gives their names, such as \"ap{channel}.mat\".");
        return findings;
    }

    public static void AddSounder(Findings findings, string plugin, double? sampleRateHz)
    {
        findings.Profile.AddRange(["source:", $"  plugin: {plugin}", $"  sample_rate_hz: {(sampleRateHz is { } rateHz ? Findings.Number(rateHz) : Findings.Unknown)}"]);
        findings.Profile.AddRange(((string[])["fft_size", "tones", "zadoff_chu_root", "snapshot_rate_hz", "slot_period_s"]).Select(key => $"  {key}: {Findings.Unknown}"));
        findings.Doubts.Add("The sounding signal and its timing. Fill in the keys marked ?, or remove those that have their default.");
    }
}
