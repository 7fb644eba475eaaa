using System.Globalization;
using Microsoft.Extensions.Logging.Abstractions;

namespace DMimo.Host;

/// <summary>How one variant did: a summary, or why it has none.</summary>
internal sealed record Outcome(string Name, RunSummary? Summary, Exception? Failure);

/// <summary>Runs variants on one recording, one after another, so that they do not share the processor.</summary>
internal static class Comparison
{
    // Without these the first variant would pay for compiling, and for reading from disk, what all of them use.
    private const int WarmUpSteps = 50;

    /// <summary>A variant that fails does not stop the others. An output folder gets the table, and a numbered folder for each.</summary>
    /// <exception cref="InputException">A variant's profile is wrong. Nothing has run then.</exception>
    public static async Task<IReadOnlyList<Outcome>> RunAsync(IReadOnlyList<Variant> variants, string recording, Func<Variant, RunOptions> optionsOf, CancellationToken cancellationToken)
    {
        Profile[] profiles = [.. variants.Select(variant => variant.Draft.Without(Stage.Sink.Section).Resolve())];
        string?[] inputs = [recording, optionsOf(variants[0]).TruthFile, .. profiles.SelectMany(profile => profile.Inputs)];
        string? root = optionsOf(variants[0]).OutputFolder;
        string? FolderOf(int index) => root is null ? null : Path.Combine(root, (index + 1).ToString(CultureInfo.InvariantCulture));
        using StagedFolder? staged = root is null ? null : new(root, "compare", new(inputs), ComparisonTable.FileName);
        foreach (string folder in Enumerable.Range(0, variants.Count).Select(FolderOf).OfType<string>())
            StagedFolder.RequireReplaceable(folder, new(inputs), ResultFolder.StandardFiles);

        var outcomes = new List<Outcome>();
        foreach ((int index, Variant variant) in variants.Index())
        {
            RunOptions options = optionsOf(variant) with { OutputFolder = FolderOf(index), OtherInputs = inputs };
            try
            {
                await WarmUpAsync(profiles[index], recording, optionsOf(variant with { Name = "Warming up" }), cancellationToken);
                RunSummary summary = await Pipeline.RunAsync(profiles[index], recording, options, cancellationToken);
                cancellationToken.ThrowIfCancellationRequested();
                outcomes.Add(new(variant.Name, summary, null));
            }
            catch (Exception error) when (error is PluginException or InputException)
            {
                outcomes.Add(new(variant.Name, null, error));
            }
        }

        if (staged is not null && outcomes.Any(outcome => outcome.Failure is null))
        {
            new ComparisonTable(outcomes).WriteCsv(Path.Combine(staged.Staging, ComparisonTable.FileName));
            staged.Publish();
        }

        return outcomes;
    }

    private static async Task WarmUpAsync(Profile profile, string recording, RunOptions options, CancellationToken cancellationToken)
    {
        try
        {
            await Pipeline.RunAsync(profile, recording, options with { OutputFolder = null, Steps = Math.Min(options.Steps ?? WarmUpSteps, WarmUpSteps), Logger = NullLogger.Instance }, cancellationToken);
        }
        catch (Exception error) when (error is PluginException or InputException)
        {
            // The first steps alone may be unusable. A fault that matters comes again in the real run.
        }
    }
}
