using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using DMimo;
using DMimo.Dsp;

namespace Toolbox;

public sealed class LevelsSettings
{
    [Description("How many steps to read."), Range(1, 1e6)]
    public int Steps { get; init; } = 1;
}

[Plugin("levels", "Prints the mean power of each AP's first snapshots in a recording.")]
public sealed class LevelsCommand : CommandPlugin<LevelsSettings>
{
    public override async Task<int> RunAsync(LevelsSettings settings, CommandContext context, CancellationToken cancellationToken)
    {
        if (context.Arguments is not [var recording])
            throw new InputException("dmimo levels", "it takes one recording", "Name it.");
        await foreach (SourceStep step in context.Source.ReadAsync(new(recording), cancellationToken).Take(settings.Steps))
        {
            foreach (ApInput input in step.Inputs)
                context.Output.WriteLine(LevelOf(input));
        }

        return 0;
    }

    private static string LevelOf(ApInput input)
    {
        using (input)
        {
            using Snapshot snapshot = (input as EncodedSnapshot)?.Decode() ?? input as Snapshot
                ?? throw new InputException("dmimo levels", "the source gives paths", "Use one that gives snapshots.");
            double power = Kernels.Energy(snapshot.Parts) / (snapshot.Layout.PortCount * snapshot.Layout.ToneCount);
            return FormattableString.Invariant($"{input.Envelope.TimeS} s, {input.Envelope.Ap.Id}: {Decibels.FromPower(power):F1} dB");
        }
    }
}
