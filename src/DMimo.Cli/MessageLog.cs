using System.Collections.Concurrent;

namespace DMimo.Cli;

/// <summary>Standard error, whose failure never ends the work that it reports on. Its caller writes one text at a time.</summary>
internal sealed class MessageLog(TextWriter error) : IDisposable
{
    // Room for every warning that a run can give, and as many lines of progress.
    private const int MostWaiting = 4096;

    // A reader that takes no line for this long has gone away.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private BlockingCollection<(string Text, bool IsLine)>? _waiting;
    private Task _writing = Task.CompletedTask;

    /// <summary>Whether earlier text still waits, so that progress is not worth adding.</summary>
    public bool IsBehind => _waiting?.Count > 0;

    /// <summary>From now on a reader that is stuck, such as a stalled ssh session, holds nobody up.</summary>
    public void NeverWait()
    {
        BlockingCollection<(string Text, bool IsLine)> waiting = _waiting = new(MostWaiting);
        void WriteAll()
        {
            foreach ((string text, bool isLine) in waiting.GetConsumingEnumerable())
                WriteNow(text, isLine);
        }

        _writing = Task.Factory.StartNew(WriteAll, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public void Write(string text, bool isLine)
    {
        if (_waiting is null)
            WriteNow(text, isLine);
        else if (!_waiting.IsAddingCompleted)
            _waiting.TryAdd((text, isLine));
    }

    public void Dispose()
    {
        _waiting?.CompleteAdding();
        for (int before = int.MaxValue; _waiting?.Count < before && !_writing.IsCompleted; _writing.Wait(Patience))
            before = _waiting.Count;
    }

    private void WriteNow(string text, bool isLine)
    {
        try
        {
            if (isLine)
                error.WriteLine(text);
            else
                error.Write(text);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // A full disk, a closed terminal or a file at its size limit. summary.json still gets the warnings.
        }
    }
}
