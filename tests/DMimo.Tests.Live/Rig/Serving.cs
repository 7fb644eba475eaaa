using DMimo.Cli;

namespace DMimo.Tests.Live.Rig;

/// <summary><c>dmimo serve</c> on a free port of the loopback address.</summary>
internal sealed class Serving : StringWriter
{
    private const string Announcement = "Serving at ";

    private readonly TaskCompletionSource<string> _address = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _stop = new();
    private readonly Task<int> _status;

    public Serving(params string[] args) => _status = Task.Run(() => Tool.RunAsync(["serve", .. args, "--port", "0"], Null, this, cancellationToken: _stop.Token));

    public async Task<string> AddressAsync()
    {
        Assert.True(await Task.WhenAny(_address.Task, _status) == _address.Task, ToString());
        return await _address.Task;
    }

    public override void WriteLine(string value)
    {
        base.WriteLine(value);
        if (value.StartsWith(Announcement, StringComparison.Ordinal))
            _address.SetResult(value[Announcement.Length..]);
    }

    public override async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        Assert.Equal(0, await _status);
        _stop.Dispose();
        await base.DisposeAsync();
    }
}
