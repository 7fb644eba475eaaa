namespace DMimo.Plugins.JsonLines;

/// <summary>Hands each line over at once and loses none, so a slow reader holds a replay back, as in any pipe.</summary>
internal sealed class StreamSink(Stream output) : ISink, IDisposable
{
    private readonly LineEncoder _encoder = new();

    public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
    {
        output.Write(_encoder.Encode(result));
        output.Flush();
        return ValueTask.CompletedTask;
    }

    public void Dispose() => output.Dispose();
}
