using System.Diagnostics;
using DMimo.Bounds;
using DMimo.Dsp;
using DMimo.Geometry;
using DMimo.Host;
using DMimo.Studies;

namespace DMimo.Benchmarks;

/// <summary>Single stages in this process, after a second of warming up.</summary>
internal static class Parts
{
    public static void Print()
    {
        Tables.Heading("Part", "Median (ms)", "Allocated (kB)");
        Row("GM-PHD, 3 UEs and 20 clutter points, a scan", Tracking());
        Row("Choosing 16 of 256 APs for 4 UEs, with their bounds", Selection());
        Row("Decoding and extracting one AP snapshot", Extraction());

        Profile site = ProfileOf(8);
        Row("A 200 × 200 map for eight 16-port panels", _ => GC.KeepAlive(new PebMap(new(site.Site.Area, ApBound.Of(site.Site, site.CreateSource(_ => { }).Describe, tabulate: true), 20, Tilt.Exactly(0)), 200)));
        using var folder = new ScratchFolder();
        File.WriteAllText(Path.Combine(folder.Path, "site.yaml"), Scaling.SiteYaml(8));
        Console.WriteLine($"| The same as a whole command, with its files | {1000 * ToolRun.Start("bound", "--profile", Path.Combine(folder.Path, "site.yaml"), "--snr-db", "20", "--out", folder.Path).WallS:F0} | |");
    }

    private static void Row(string name, Action<int> step)
    {
        int count = 0;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1;)
            step(count++);
        (var timesMs, long bytes) = (new List<double>(100_000), GC.GetTotalAllocatedBytes(precise: true));
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1.5;)
        {
            long start = Stopwatch.GetTimestamp();
            step(count++);
            timesMs.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        Console.WriteLine($"| {name} | {timesMs.Order().ElementAt(timesMs.Count / 2):G3} | {(GC.GetTotalAllocatedBytes(precise: true) - bytes) / 1e3 / timesMs.Count:F0} |");
    }

    private static Action<int> Tracking()
    {
        Profile profile = ProfileOf(8, "tracker", "{clutter_rate: 20}");
        (ITracker tracker, var random) = (Create<ITracker>(profile, Stage.Tracker), new Random(1));
        ProxyMeasurement Measured(Vec3 pointM) => new(new(pointM + 0.02 * new Vec3(random.NextGaussian(), random.NextGaussian(), random.NextGaussian()), 4e-4 * Mat3.Identity));
        return step => tracker.Update(new(0.1 * step, [
            .. Enumerable.Range(0, 3).Select(ue => Measured(new(3 + 4.5 * ue + 2 * Math.Cos(0.03 * step), 3 + 2 * Math.Sin(0.03 * step), 1))),
            .. Enumerable.Range(0, 20).Select(_ => Measured(profile.Site.Area.At(new(random.NextDouble(), random.NextDouble(), random.NextDouble()))))]));
    }

    private static Action<int> Selection()
    {
        Profile profile = ProfileOf(256, "selection", "{plugin: peb-greedy, active_aps: 16}");
        IApSelector selector = Create<IApSelector>(profile, Stage.Selection);
        return step => selector.Select(null, [.. Enumerable.Range(1, 4).Select(ue => new Track(ue, new(profile.Site.Area.At(Spread.InCube(4 * step + ue)), 1e-3 * Mat3.Identity), default))]);
    }

    private static Action<int> Extraction()
    {
        Profile profile = ProfileOf(8);
        var format = new Sounding.SounderFormat(new(), 16, profile.Site.CarrierHz!.Value);
        byte[][] raw = [.. profile.CreateSource(_ => { }).ReadAsync(new(""), default).ToBlockingEnumerable().Select(step =>
        {
            using Snapshot snapshot = ((EncodedSnapshot)step.Inputs[0]).Decode();
            byte[] bytes = new byte[format.SnapshotBytes];
            format.Encode(snapshot, bytes);
            return bytes;
        })];
        IPathExtractor extractor = Create<IPathExtractor>(profile, Stage.Extraction);
        return step =>
        {
            using Snapshot snapshot = format.Decode(new(profile.Site.Aps[0], step, step / 200.0), raw[step % raw.Length]);
            extractor.Extract(snapshot);
        };
    }

    private static Profile ProfileOf(int aps, string key = "version", string value = "1") => ProfileDraft.Parse(Scaling.SiteYaml(aps), "site.yaml", PluginCatalogue.Load()).With(key, value).Resolve();

    private static T Create<T>(Profile profile, Stage stage)
        where T : class => profile[stage].Create<T>(profile, new(profile.Site) { Source = profile.CreateSource(_ => { }), Ap = profile.Site.Aps[0] });
}
