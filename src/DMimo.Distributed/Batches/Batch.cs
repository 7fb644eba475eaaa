using DMimo.Host;

namespace DMimo.Distributed;

/// <summary>Runs one profile on many recordings, and leaves out those whose results are there and up to date.</summary>
internal sealed class Batch
{
    private const string KeyFile = ".dmimo-batch";

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.5);

    private readonly Profile _profile;
    private readonly IReadOnlyList<BatchJob> _jobs;
    private readonly Func<BatchJob, RunOptions> _optionsOf;
    private readonly Action<string> _say;
    private readonly string _folder;
    private readonly InputFiles _inputFiles;
    private readonly string[] _inputs;
    private readonly string?[] _earlierFailures;
    private readonly BatchRow?[] _rows;

    public Batch(Profile profile, IReadOnlyList<BatchJob> jobs, string folder, Func<BatchJob, RunOptions> optionsOf, Action<string> say)
    {
        (_profile, _jobs, _folder, _optionsOf, _say, _rows) = (profile, jobs, folder, optionsOf, say, new BatchRow?[jobs.Count]);
        if (jobs.FirstOrDefault(job => BatchJob.IsIn(job.Recording, Path.Combine(folder, job.Name))) is { } inside)
            throw new InputException(inside.Recording, "its results would take its own place", "Name another folder with --out.");
        _inputFiles = new([.. profile.Inputs, .. JobFiles]);
        StagedFolder.RequireReplaceable(folder, _inputFiles, [BatchTable.FileName]);
        foreach (BatchJob job in jobs)
            StagedFolder.RequireReplaceable(Path.Combine(folder, job.Name), _inputFiles, ResultFolder.StandardFiles);

        IEnumerable<string> StateOf(string? path) => path is null ? [] : BatchJob.StateOf(path, except: folder);
        string common = BatchJob.HashOf([SummaryJson.ProductVersion, profile.ToJson().ToJsonString(), .. profile.Files.SelectMany(StateOf)]);
        _inputs = [.. jobs.Select(job => BatchJob.HashOf([common, $"{optionsOf(job).Steps} {job.TruthFile}", .. StateOf(job.Recording), .. StateOf(job.TruthFile)]))];

        // A job that failed before this worker started is tried again; one that fails at another worker now is not.
        _earlierFailures = [.. jobs.Select((_, job) => FolderOf(job).Record is { Failure: not null } record ? record.Attempt : null)];
    }

    private string?[] JobFiles => [.. _jobs.SelectMany(job => new[] { job.Recording, job.TruthFile })];

    private int[] Pending => [.. Enumerable.Range(0, _jobs.Count).Where(job => !IsDone(job))];

    /// <summary>Works until every job has ended, here or at another worker, and writes the table.</summary>
    /// <param name="server">Where the workers' queue is, or null to take the jobs in their order.</param>
    /// <param name="warn">Hears of trouble with the server.</param>
    /// <param name="cancellationToken">Stops in the middle of a job, which is done again next time.</param>
    public async Task<BatchTable> RunAsync(TransportSettings? server, WarningHandler warn, CancellationToken cancellationToken)
    {
        string key = ReadKey();
        if (_jobs.Count - Pending.Length is > 0 and var done)
            _say($"{done} of {_jobs.Count} recordings are done already.");
        if (server is null)
        {
            await WorkAloneAsync(cancellationToken);
        }
        else
        {
            await using ITransport transport = Transports.Create(_profile, server, warn);
            await ShareAsync(transport.Queue(BatchJob.HashOf([key, .. _jobs.Select(job => job.Name)])), cancellationToken);
        }

        var table = new BatchTable([.. _rows.OfType<BatchRow>()]);
        table.Write(_folder, _inputFiles);
        return table;
    }

    private JobFolder FolderOf(int job) => new(Path.Combine(_folder, _jobs[job].Name));

    // Workers share a queue just if they share the folder.
    private string ReadKey()
    {
        string path = Path.Combine(_folder, KeyFile);
        using var staged = new StagedFolder(_folder, BatchTable.Maker, _inputFiles);
        File.WriteAllText(Path.Combine(staged.Staging, KeyFile), $"{Transports.NewKey()}");
        try
        {
            File.Move(Path.Combine(staged.Staging, KeyFile), path, overwrite: false);
        }
        catch (IOException) when (File.Exists(path))
        {
            // An earlier worker has made it.
        }

        return File.ReadAllText(path);
    }

    private bool IsDone(int job)
    {
        JobFolder folder = FolderOf(job);
        if (_rows[job] is null && folder.Record is { } record && record.Inputs == _inputs[job] && record.Attempt != _earlierFailures[job])
            _rows[job] = record.Failure is not null ? new(_jobs[job], record, null) : folder.Summary is { } summary ? new(_jobs[job], record, summary) : null;
        return _rows[job] is not null;
    }

    private async Task WorkAloneAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            foreach (int job in Pending)
                await TryAsync(job, cancellationToken);
            if (Pending.Length == 0)
                return;
            await Task.Delay(Pause, cancellationToken);
        }
    }

    // Offering again whenever the queue seems empty also refills one that the server has lost.
    private async Task ShareAsync(IJobBoard queue, CancellationToken cancellationToken)
    {
        while (Pending is [_, ..] pending)
        {
            foreach (int job in pending)
                await queue.OfferAsync(job, cancellationToken);
            while (_rows.Contains(null) && await queue.TakeAsync(cancellationToken) is { } lease)
            {
                await using (lease)
                {
                    if (lease.Job < 0 || lease.Job >= _jobs.Count || await TryAsync(lease.Job, cancellationToken))
                        await lease.FinishAsync();
                }
            }
        }

        await queue.ClearAsync(cancellationToken);
    }

    // False if another worker is at it.
    private async Task<bool> TryAsync(int job, CancellationToken cancellationToken)
    {
        JobFolder folder = FolderOf(job);
        using IDisposable? held = folder.TryLock();
        if (held is null || IsDone(job))
            return held is not null;
        folder.Forget();
        _say($"Starting {_jobs[job].Name}.");
        var record = new JobRecord(_inputs[job], $"{Transports.NewKey()}");
        try
        {
            RunOptions options = _optionsOf(_jobs[job]) with { OutputFolder = folder.Path, TruthFile = _jobs[job].TruthFile, OtherInputs = JobFiles };
            RunSummary summary = await Pipeline.RunAsync(_profile, _jobs[job].Recording, options, cancellationToken);
            if (!summary.IsComplete)
                throw new OperationCanceledException(cancellationToken);
        }
        catch (Exception error) when (error is InputException or PluginException { InnerException: not IOException })
        {
            record = record with { Failure = error.Message, IsInputFault = error is InputException };
        }

        folder.Write(record);
        _rows[job] = new(_jobs[job], record, record.Failure is null ? folder.Summary : null);
        return true;
    }
}
