using System.Security.Cryptography;
using System.Text.Json.Nodes;
using DMimo.Formats.SigMf;

namespace DMimo.Sounding;

/// <summary>A folder with a SigMF recording for each AP. For one thread.</summary>
internal sealed class Recorder : IDisposable
{
    // Given back when the recording closes, so that the last metadata fit on a full disk.
    private const int ReserveBytes = 1 << 20;

    private readonly SortedDictionary<int, ApRecorder> _aps = [];
    private readonly string _folder;
    private readonly JsonObject _profile;
    private readonly Placements? _placements;
    private Task _describing = Task.CompletedTask;
    private Task _flushing = Task.CompletedTask;

    public Recorder(string folder, JsonObject profile, Placements? placements = null)
    {
        (_folder, _profile, _placements) = (folder, profile, placements);
        RequireFree(folder);
        try
        {
            Directory.CreateDirectory(folder);
            File.WriteAllBytes(Reserve, RandomNumberGenerator.GetBytes(ReserveBytes));
        }
        catch (ArgumentOutOfRangeException)
        {
            // The reserve is as large as a file may be here, and so will the metadata be at most.
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(Reserve))
                File.Delete(Reserve);
            throw new InputException(folder, $"the recording cannot be written here ({error.Message.TrimEnd('.')})", "Name another folder with --out.");
        }
    }

    private string Reserve => Path.Combine(_folder, ".reserve");

    public static void RequireFree(string folder)
    {
        if (File.Exists(folder))
            throw new InputException(folder, "this is a file, where the recording needs a folder", "Name another folder with --out.");
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any(path => Path.GetFileName(path) != ".reserve"))
            throw new InputException(folder, "there is a recording here already, and a capture never replaces one", "Name another folder with --out.");
    }

    public void Write(RawInput input, Circumstances circumstances)
    {
        AccessPoint ap = input.Envelope.Ap;
        if (!_aps.TryGetValue(ap.Index, out ApRecorder? recorder))
            _aps[ap.Index] = recorder = new(Path.Combine(_folder, $"ap{ap.Index}"), ap, input.Format, circumstances.Device, _profile, _placements);
        recorder.Write(input, circumstances);
    }

    /// <summary>
    /// Starts to make all that was written so far readable, whatever then happens to the process. Returns false while the last
    /// commit is still under way. It never waits, because a rename can take seconds on a busy disk.
    /// </summary>
    public bool TryCommit()
    {
        if (!HasEnded(_describing))
            return false;
        ApRecorder[] recorders = [.. _aps.Values];
        (string Path, byte[]? Bytes)[] metadata = [.. recorders.Select(recorder => (recorder.MetaPath, recorder.TakeMetadata())).Where(file => file.Item2 is not null)];
        if (metadata.Length == 0)
            return true;
        _describing = OnOwnThread(() => Array.ForEach(metadata, file => SigMfMeta.Replace(file.Path, file.Bytes!)));

        // Left alone, the system gathers gigabytes, and then holds up every write while it stores them.
        if (HasEnded(_flushing))
            _flushing = OnOwnThread(() => Array.ForEach(recorders, recorder => recorder.FlushToDisk()));
        return true;
    }

    /// <param name="endSequence">The step after the last that was due.</param>
    /// <param name="lossOf">Why the AP of an index is missing at the end, if that is known.</param>
    public void Close(long endSequence, Func<int, string?> lossOf)
    {
        // Whatever failed there is done again below.
        Task.WaitAny(_describing);
        File.Delete(Reserve);
        if (_aps.Count == 0)
        {
            Directory.Delete(_folder);
            return;
        }

        foreach ((int ap, ApRecorder recorder) in _aps)
            recorder.Close(endSequence, lossOf(ap));
        string collection = Path.Combine(_folder, CaptureKeys.FolderName + SigMfFile.Collection);
        SigMfCollection.Write(collection, _aps.Values.Select(recorder => recorder.MetaPath));
        foreach (ApRecorder recorder in _aps.Values)
            recorder.FlushToDisk();
        _flushing.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        foreach (ApRecorder recorder in _aps.Values)
            recorder.Dispose();
    }

    private static Task OnOwnThread(Action work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    // Throws what the work threw.
    private static bool HasEnded(Task work)
    {
        if (!work.IsCompleted)
            return false;
        work.GetAwaiter().GetResult();
        return true;
    }
}
