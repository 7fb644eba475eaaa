namespace DMimo.Host;

/// <summary>A hidden folder inside the user's, in which files are written before they replace anything.</summary>
internal sealed class StagedFolder : IDisposable
{
    private readonly bool _isNew;

    public StagedFolder(string folder)
    {
        Folder = folder;
        _isNew = !Directory.Exists(folder);
        Staging = Path.Combine(folder, $".unfinished-{Path.GetRandomFileName()[..8]}");
        try
        {
            Directory.CreateDirectory(folder);
            Directory.CreateDirectory(Staging);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(folder, $"this output folder cannot be written ({error.Message.TrimEnd('.')})", "Name another with --out.");
        }
    }

    public string Folder { get; }

    public string Staging { get; }

    /// <summary>Renames everything into a folder, in the given order of names, replacing what has the same name.</summary>
    public void MoveTo(string target, Func<string, int>? order = null)
    {
        Directory.CreateDirectory(target);
        string[] staged = [.. Directory.GetFileSystemEntries(Staging).OrderBy(path => order?.Invoke(Path.GetFileName(path)))];
        foreach (string path in staged)
        {
            string destination = Path.Combine(target, Path.GetFileName(path));
            if (Directory.Exists(destination))
                Directory.Move(destination, Path.Combine(Staging, Path.GetRandomFileName()));
            if (Directory.Exists(path))
                Directory.Move(path, destination);
            else
                File.Move(path, destination, overwrite: true);
        }
    }

    public void Dispose()
    {
        Directory.Delete(Staging, recursive: true);
        if (_isNew && !Directory.EnumerateFileSystemEntries(Folder).Any())
            Directory.Delete(Folder);
    }
}
