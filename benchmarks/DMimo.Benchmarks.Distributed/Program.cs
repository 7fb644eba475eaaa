using DMimo.Benchmarks.Distributed;

if (args is not [var aps, var ues, var reach, var seconds, .. var options]
    || !int.TryParse(aps, out int apCount) || !int.TryParse(ues, out int ueCount) || !double.TryParse(reach, out double reachM) || !int.TryParse(seconds, out int durationS) || durationS < 12)
{
    Console.Error.WriteLine("APS UES REACH_M SECONDS [options of dmimo central]   the first 10 seconds are a warm-up");
    return 2;
}

DirectoryInfo work = Directory.CreateTempSubdirectory("dmimo-benchmark-");
try
{
    await Load.MeasureAsync(work.FullName, new() { Aps = apCount, Ues = ueCount, ReachM = reachM, Steps = (int)(durationS * Hall.RateHz) }, options);
    return 0;
}
finally
{
    work.Delete(recursive: true);
}
