using System.Text.Json;
using System.Text.Json.Nodes;
using DMimo.Formats.Results;

namespace DMimo.Distributed;

/// <summary>How a job ended. It is written after the results, so a folder that has one is whole.</summary>
/// <param name="Inputs">A hash of all that the results rest on.</param>
/// <param name="Attempt">Tells this ending from any other.</param>
/// <param name="Failure">Why there are no results.</param>
/// <param name="IsInputFault">Whether that is the user's to mend.</param>
internal sealed record JobRecord(string Inputs, string Attempt, string? Failure = null, bool IsInputFault = false)
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;
}

/// <summary>The results of one job. These folders are all that a batch remembers, so any worker may die at any time.</summary>
internal sealed class JobFolder(string path)
{
    private const string RecordFile = ".dmimo-job";
    private const string LockFile = ".dmimo-lock";

    private static readonly JsonSerializerOptions Style = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public string Path => path;

    public JobRecord? Record => Read(RecordFile, text => JsonSerializer.Deserialize<JobRecord>(text, Style)) is { Version: JobRecord.CurrentVersion } record ? record : null;

    public JsonNode? Summary => Read(ResultFiles.Summary, text => JsonNode.Parse(text) as JsonObject);

    /// <summary>Keeps other workers out until it is disposed of or this process dies. Null if one is at work here.</summary>
    public IDisposable? TryLock()
    {
        Directory.CreateDirectory(path);
        try
        {
            return new FileStream(In(LockFile), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(In(LockFile)))
        {
            return null;
        }
    }

    public void Forget() => File.Delete(In(RecordFile));

    public void Write(JobRecord record)
    {
        File.WriteAllText(In(RecordFile + ".new"), JsonSerializer.Serialize(record, Style));
        File.Move(In(RecordFile + ".new"), In(RecordFile), overwrite: true);
    }

    private string In(string name) => System.IO.Path.Combine(path, name);

    private T? Read<T>(string name, Func<string, T?> parse)
        where T : class
    {
        try
        {
            return File.Exists(In(name)) ? parse(File.ReadAllText(In(name))) : null;
        }
        catch (Exception error) when (error is JsonException or FileNotFoundException)
        {
            return null;
        }
    }
}
