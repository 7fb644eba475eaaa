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

    /// <summary>A variant that fails does not stop the others. Each writes to a folder of its number, if there is an output folder.</summary>
    /// <exception cref="InputException">A variant's profile is wrong. Nothing has run then.</exception>
    public static async Task<IReadOnlyList<Outcome>> RunAsync(IReadOnlyList<Variant> variants, string recording, Func<Variant, RunOptions> optionsOf, CancellationToken cancellationToken)
    {
        Profile[] profiles = [.. variants.Select(variant => variant.Draft.Without(Stage.Sink.Section).Resolve())];
        var outcomes = new List<Outcome>();
        foreach ((int index, Variant variant) in variants.Index())
        {
            RunOptions options = optionsOf(variant);
            string? folder = options.OutputFolder is null ? null : Path.Combine(options.OutputFolder, (index + 1).ToString(CultureInfo.InvariantCulture));
            try
            {
                await WarmUpAsync(profiles[index], recording, optionsOf(variant with { Name = "Warming up" }), cancellationToken);
                RunSummary summary = await Pipeline.RunAsync(profiles[index], recording, options with { OutputFolder = folder }, cancellationToken);
                cancellationToken.ThrowIfCancellationRequested();
                outcomes.Add(new(variant.Name, summary, null));
            }
            catch (Exception error) when (error is PluginException or InputException)
            {
                outcomes.Add(new(variant.Name, null, error));
            }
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
