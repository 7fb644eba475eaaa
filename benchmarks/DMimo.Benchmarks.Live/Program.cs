using DMimo.Benchmarks.Live;

if (args is not ["record" or "track", var text] || !int.TryParse(text, out int seconds) || seconds < 1)
{
    Console.Error.WriteLine("""
        record SECONDS   captures 105 MB/s from dmimo serve with --record-only, and compares every byte
        track SECONDS    the same while it tracks
        """);
    return 2;
}

DirectoryInfo work = Directory.CreateTempSubdirectory("dmimo-benchmark-");
try
{
    return await new FullRate(work.FullName, seconds).MeasureAsync(isRecordOnly: args[0] == "record") ? 0 : 1;
}
finally
{
    work.Delete(recursive: true);
}
