using System.Collections.Concurrent;
using DMimo.Formats.Results;
using DMimo.Host;

namespace DMimo.Testing;

/// <summary>What the built-in plugins made of a scene, and so the input of any one stage.</summary>
/// <param name="Site">The deployment.</param>
/// <param name="Source">The simulator.</param>
/// <param name="Snapshots">By step and AP. They are only ever copied.</param>
/// <param name="Steps">The results.</param>
/// <param name="Files">The files that a sink may expect in the output folder when it completes.</param>
internal sealed record Reference(Site Site, ISource Source, IReadOnlyList<Snapshot[]> Snapshots, IReadOnlyList<StepResult> Steps, IReadOnlyDictionary<string, byte[]> Files)
{
    private static readonly ConcurrentDictionary<string, Lazy<Task<Reference>>> Known = new();

    /// <summary>Tests share a scene, so that it is simulated once.</summary>
    public static Task<Reference> OfAsync(ProfileDraft scene)
    {
        Profile profile = scene.Resolve();
        return Known.GetOrAdd(profile.ToJson().ToJsonString(), _ => new(() => Task.Run(() => RunAsync(profile)))).Value;
    }

    private static async Task<Reference> RunAsync(Profile profile)
    {
        using var scratch = new ScratchFolder();
        Replay replay = await Scene.ReplayAsync(profile, "", new() { OutputFolder = scratch.Path }, CancellationToken.None);
        ISource source = profile.CreateSource(_ => { });
        List<Snapshot[]> snapshots = await source.ReadAsync(new(""), CancellationToken.None)
            .Select(step => step.Inputs.Select(input => input as Snapshot ?? ((EncodedSnapshot)input).Decode()).ToArray()).ToListAsync();
        string[] files = [ResultFiles.Summary, ResultFiles.Tracks, ResultFiles.Paths, ResultFiles.ActiveAps, ResultFiles.Errors];
        return new(profile.Site, source, snapshots, replay.Steps, files.ToDictionary(name => name, name => File.ReadAllBytes(Path.Combine(scratch.Path, name))));
    }
}
