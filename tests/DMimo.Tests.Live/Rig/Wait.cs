namespace DMimo.Tests.Live.Rig;

internal static class Wait
{
    /// <summary>Only a test that has failed ever waits this long.</summary>
    public static TimeSpan Longest { get; } = TimeSpan.FromMinutes(2);

    public static async Task UntilAsync(Func<bool> condition)
    {
        for (long start = TimeProvider.System.GetTimestamp(); !condition(); await Task.Delay(2, TestContext.Current.CancellationToken))
            Assert.True(TimeProvider.System.GetElapsedTime(start) < Longest, "What the test waited for never happened.");
    }

    public static Task<T> OnOwnThread<T>(Func<T> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
