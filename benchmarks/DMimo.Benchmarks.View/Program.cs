using DMimo.Benchmarks.View;

DirectoryInfo work = Directory.CreateTempSubdirectory("dmimo-benchmark-");
try
{
    switch (args)
    {
        case ["cost", var steps, var rounds] when int.TryParse(steps, out int stepCount) && int.TryParse(rounds, out int roundCount) && roundCount > 0:
            await Cost.MeasureAsync(work.FullName, stepCount, roundCount);
            return 0;
        case ["long", var steps] when int.TryParse(steps, out int stepCount):
            await LongRun.MeasureAsync(work.FullName, stepCount);
            return 0;
        default:
            Console.Error.WriteLine("""
                cost STEPS ROUNDS   replays with and without the report and the live view, side by side
                long STEPS          the size of a long run's report, and the memory that it takes
                """);
            return 2;
    }
}
finally
{
    work.Delete(recursive: true);
}
