namespace DMimo.Host;

/// <summary>Adds up the time that a run's threads spend in one stage.</summary>
internal sealed class StageClock(TimeProvider time)
{
    private long _ticks;

    public double Seconds => (double)Interlocked.Read(ref _ticks) / time.TimestampFrequency;

    public long Start() => time.GetTimestamp();

    public void Stop(long start) => Interlocked.Add(ref _ticks, time.GetTimestamp() - start);
}

/// <summary>A stage whose calls are timed, and whose exceptions name the plugin and the step.</summary>
internal sealed class Metered<TStage>(TStage stage, PluginInfo plugin, StageClock clock)
{
    public TStage Stage => stage;

    public TResult Call<TArgument, TResult>(long sequence, TArgument argument, Func<TStage, TArgument, TResult> call)
    {
        long start = clock.Start();
        try
        {
            return call(stage, argument) ?? throw new InvalidOperationException("It returned null.");
        }
        catch (Exception error) when (PluginException.IsPluginFault(error))
        {
            throw Fault(sequence, error);
        }
        finally
        {
            clock.Stop(start);
        }
    }

    /// <summary>Only the part before the first wait is timed.</summary>
    public async ValueTask<TResult> CallAsync<TArgument, TResult>(long sequence, TArgument argument, Func<TStage, TArgument, ValueTask<TResult>> call)
    {
        try
        {
            return await Call(sequence, argument, call);
        }
        catch (Exception error) when (PluginException.IsPluginFault(error))
        {
            throw Fault(sequence, error);
        }
    }

    public PluginException Fault(long sequence, Exception cause) => new(plugin, $"at step {sequence}", cause);
}
