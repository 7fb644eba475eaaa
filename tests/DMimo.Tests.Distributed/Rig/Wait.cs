using System.Diagnostics;

namespace DMimo.Tests.Distributed.Rig;

/// <summary>Turns a test that would hang into one that fails. The limit is far beyond what a loaded machine needs.</summary>
internal static class Wait
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(120);

    public static Task<T> Soon<T>(this Task<T> task) => task.WaitAsync(Limit, TestContext.Current.CancellationToken);

    public static Task Soon(this Task task) => task.WaitAsync(Limit, TestContext.Current.CancellationToken);

    public static async Task UntilAsync(Func<bool> condition, Func<string> state = null)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(10, TestContext.Current.CancellationToken))
            Assert.True(clock.Elapsed < Limit, $"It never happened. {state?.Invoke()}");
    }
}
