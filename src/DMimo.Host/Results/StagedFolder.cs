namespace DMimo.Host;

/// <summary>
/// A hidden folder inside the user's, in which files are written before they replace anything. They replace only earlier
/// results that are unchanged, and never an input.
/// </summary>
internal sealed class StagedFolder : IDisposable
{
    private const string Prefix = ".unfinished-";
    private const string LockEnding = ".lock";

    private readonly string _maker;
    private readonly InputFiles _inputs;
    private readonly List<string> _claims;
    private readonly bool _isNew;
    private readonly IDisposable _alive;

    /// <param name="folder">The user's folder.</param>
    /// <param name="maker">The command that writes.</param>
    /// <param name="inputs">What that command reads.</param>
    /// <param name="names">What it will write, as for <see cref="Claim"/>.</param>
    public StagedFolder(string folder, string maker, InputFiles inputs, params IEnumerable<string> names)
    {
        (Folder, _maker, _inputs, _claims) = (folder, maker, inputs, [.. names]);
        _isNew = !Directory.Exists(folder);
        Staging = Path.Combine(folder, Prefix + Path.GetRandomFileName()[..8]);
        RequireReplaceable(folder, inputs, _claims);
        try
        {
            Directory.CreateDirectory(folder);
            ClearDead(folder);
            _alive = FolderLock.Take(Staging + LockEnding);
            Directory.CreateDirectory(Staging);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            _alive?.Dispose();
            throw Unwritable(folder, error);
        }
    }

    public string Folder { get; }

    public string Staging { get; }

    /// <summary>Whether all earlier files of the same command go, and not only those under the claimed names.</summary>
    public bool DropsEarlier { get; init; }

    /// <summary>A file that is removed first and placed last, so that a folder that has it is whole.</summary>
    public string? Seal { get; init; }

    /// <summary>Whether any staged file has a namesake in the user's folder.</summary>
    public bool WouldReplace => StagedNames().Any(name => Path.Exists(Path.Combine(Folder, name)));

    /// <exception cref="InputException">One of the names is taken by a file that must stay.</exception>
    public static void RequireReplaceable(string folder, InputFiles inputs, IEnumerable<string> names)
    {
        try
        {
            string[] files = [.. names.SelectMany(pattern => NamesLike(folder, pattern))];
            if (files.Length == 0)
                return;
            using var ledger = new Ledger(folder);
            if (FirstObjection(ledger, files, inputs) is { } objection)
                throw objection;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unwritable(folder, error);
        }
    }

    /// <summary>What stands in a folder under a name such as <c>tracks.csv</c> or <c>figures/*.svg</c>.</summary>
    public static IEnumerable<string> NamesLike(string folder, string pattern)
    {
        string within = pattern[..(pattern.LastIndexOf('/') + 1)];
        string parent = Path.TrimEndingDirectorySeparator(Path.Combine(folder, within));
        if (within.Length > 0 && File.Exists(parent))
            return [pattern];
        if (!pattern.Contains('*'))
            return Path.Exists(Path.Combine(folder, pattern)) ? [pattern] : [];
        return Directory.Exists(parent)
            ? Directory.GetFiles(parent, pattern[within.Length..], new EnumerationOptions()).Select(path => within + Path.GetFileName(path)).Order(StringComparer.Ordinal)
            : [];
    }

    /// <summary>Says which files will be written, before the work. Earlier results under these names go, rewritten or not.</summary>
    /// <exception cref="InputException">One of the names is taken by a file that must stay.</exception>
    public void Claim(IReadOnlyCollection<string> names)
    {
        RequireReplaceable(Folder, _inputs, names);
        _claims.AddRange(names);
    }

    /// <summary>The files that have been written so far.</summary>
    public string[] StagedNames() => [.. Directory.GetFiles(Staging, "*", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Staging, path).Replace(Path.DirectorySeparatorChar, '/')).Order(StringComparer.Ordinal)];

    /// <summary>Moves the files into the user's folder.</summary>
    /// <exception cref="InputException">A file that must stay is in the way. The new ones are then in a folder beside it.</exception>
    public void Publish()
    {
        if (TryMoveTo(Folder) is { } objection)
            throw new InputException(Folder, $"the results went to {Path.GetFullPath(PublishAside("new"))} instead", objection.Message);
    }

    /// <summary>Moves the files into a folder of this name inside the user's, numbered if need be, and returns it.</summary>
    public string PublishAside(string name)
    {
        for (int number = 1; ; number++)
        {
            string target = Path.Combine(Folder, number == 1 ? name : FormattableString.Invariant($"{name}-{number}"));
            if (!File.Exists(target) && TryMoveTo(target) is null)
                return target;
        }
    }

    public void Dispose()
    {
        using (_alive)
            Directory.Delete(Staging, recursive: true);
        if (_isNew)
            DeleteIfEmpty(Folder);
    }

    private static InputException Unwritable(string folder, Exception error) =>
        new(folder, $"this output folder cannot be written ({error.Message.TrimEnd('.')})", "Name another with --out.");

    private static InputException? FirstObjection(Ledger ledger, IEnumerable<string> names, InputFiles inputs) =>
        names.OrderByDescending(name => inputs.Contains(Path.Combine(ledger.Folder, name)))
            .Select(name => ledger.Objection(name, inputs)).FirstOrDefault(objection => objection is not null);

    // A staging folder whose lock is free belongs to a process that has died.
    private static void ClearDead(string folder)
    {
        foreach (string staging in Directory.GetDirectories(folder, Prefix + "????????"))
        {
            try
            {
                using IDisposable? free = FolderLock.TryTake(staging + LockEnding);
                if (free is not null)
                    Directory.Delete(staging, recursive: true);
            }
            catch (Exception error) when (error is DirectoryNotFoundException or UnauthorizedAccessException)
            {
                // It has just been cleared, or is another user's.
            }
        }
    }

    private static void DeleteIfEmpty(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: false);
        }
        catch (IOException)
        {
            // It holds something.
        }
    }

    private InputException? TryMoveTo(string target)
    {
        Directory.CreateDirectory(target);
        string[] names = StagedNames();
        using var ledger = new Ledger(target);
        if (FirstObjection(ledger, names, _inputs) is { } objection)
            return objection;

        HashSet<string> claimed = [.. _claims.SelectMany(pattern => NamesLike(target, pattern))];
        bool IsOutdated(Ledger.Entry entry) => claimed.Contains(entry.Name) || (DropsEarlier && entry.Maker == _maker);
        string[] outdated = [.. ledger.Intact.Where(IsOutdated).Select(entry => entry.Name).Except(names.Where(name => name != Seal))];
        ledger.Add(names.Select(name => new Ledger.Entry(name, _maker, Fingerprint.Of(Path.Combine(Staging, name)))));
        foreach (string name in outdated.OrderBy(name => name != Seal))
            Remove(target, name);
        foreach (string name in names.OrderBy(name => name == Seal))
        {
            string destination = Path.Combine(target, name);
            Directory.CreateDirectory(Path.GetDirectoryName(destination)!);
            File.Move(Path.Combine(Staging, name), destination, overwrite: true);
        }

        return null;
    }

    private void Remove(string target, string name)
    {
        string path = Path.Combine(target, name);
        if (_inputs.Contains(path))
            return;
        File.Delete(path);
        if (name.Contains('/'))
            DeleteIfEmpty(Path.GetDirectoryName(path)!);
    }
}
