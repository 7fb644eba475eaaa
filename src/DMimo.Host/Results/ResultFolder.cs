using DMimo.Formats.Results;

namespace DMimo.Host;

/// <summary>The folder of one run or capture. No other may use it meanwhile, and the files of two are never mixed.</summary>
internal sealed class ResultFolder : IDisposable
{
    public const string Maker = "run";

    private const string LockFile = ".dmimo-busy";

    private readonly StagedFolder _staged;
    private readonly IDisposable _lock;

    /// <exception cref="InputException">The folder cannot be written, or is in use.</exception>
    public ResultFolder(string folder, InputFiles inputs)
    {
        _staged = new(folder, Maker, inputs) { DropsEarlier = true, Seal = ResultFiles.Summary };
        if (FolderLock.TryTake(Path.Combine(folder, LockFile)) is not { } held)
        {
            _staged.Dispose();
            throw new InputException(folder, "another dmimo is writing its results here", "Wait until it has ended, or name another folder with --out.");
        }

        _lock = held;
    }

    /// <summary>What every run writes.</summary>
    public static IReadOnlyList<string> StandardFiles { get; } = [ResultFiles.Tracks, ResultFiles.Paths, ResultFiles.ActiveAps, ResultFiles.Summary];

    public string Staging => _staged.Staging;

    /// <summary>Makes sure that a run may write the standard files, those that are staged already, and these.</summary>
    public void Claim(IEnumerable<string> names) => _staged.Claim([.. StandardFiles.Union(_staged.StagedNames()).Union(names)]);

    /// <summary>Moves the results into place, and returns where they are.</summary>
    public string Publish(bool isComplete)
    {
        if (!isComplete && _staged.WouldReplace)
            return _staged.PublishAside("incomplete");
        _staged.Publish();
        return _staged.Folder;
    }

    public void Dispose()
    {
        _lock.Dispose();
        _staged.Dispose();
    }
}
