using System.CommandLine;
using System.Globalization;
using DMimo.Host;

namespace DMimo.Cli;

/// <summary>The options of every command that tracks.</summary>
internal sealed class TrackingOptions(Command command)
{
    private readonly ProfileOptions _profile = new(command);
    private readonly Option<string> _out = command.AddOut("The folder for the results.");
    private readonly Option<string> _truth = command.AddText("--truth", "FILE", "Positions to score against: time_s,ue,x_m,y_m,z_m.");
    private readonly Option<string> _gate = command.AddText("--gate", "METRES", "A track farther than this from the truth counts as missed and false. By default 1.");
    private readonly Option<string> _tracker = command.AddText("--tracker", "direct|gm-phd|kalman", "The tracker plugin.");
    private readonly Option<int?> _activeAps = command.AddCount("--active-aps", "The most APs that are active in a step. Alone, it turns on peb-greedy.");
    private readonly Option<int?> _threads = command.AddCount("--threads", "The most threads that work at once. The tracks do not depend on it.");
    private readonly Option<int?> _steps = command.AddCount("--steps", "Stops after this many steps.");
    private readonly Option<bool> _pace = command.AddFlag("--pace", "Replays at the speed at which it was recorded.");
    private readonly Option<bool> _smooth = command.AddFlag("--smooth", "Also writes smoothed.csv, in which every position uses the later steps too.");
    private readonly OutputOptions _outputs = new(command);

    public ProfileDraft LoadProfile(ParseResult parsed)
    {
        ProfileDraft draft = _profile.Load(parsed, loaded => parsed.GetValue(_tracker) is { } tracker ? loaded.With("tracker.plugin", tracker, _tracker.Name) : loaded);
        Precompiler.Start(draft);
        if (parsed.GetValue(_gate) is { } gate)
            draft = draft.With("truth.gate_m", gate, _gate.Name);
        draft = _outputs.Apply(parsed, parsed.GetValue(_smooth) ? draft.WithSink("smoother", _smooth.Name) : draft);
        if (parsed.GetValue(_activeAps) is not { } count)
            return draft;
        if (Mapping.Same(draft.PluginOf(Stage.Selection), Stage.Selection.DefaultPlugin))
            draft = draft.With("selection.plugin", "peb-greedy", _activeAps.Name);
        return draft.With("selection.active_aps", count.ToString(CultureInfo.InvariantCulture), _activeAps.Name);
    }

    public RunOptions RunOptionsOf(ParseResult parsed) => new()
    {
        OutputFolder = parsed.GetRequiredValue(_out),
        TruthFile = parsed.GetValue(_truth),
        Threads = parsed.GetValue(_threads) ?? Environment.ProcessorCount,
        Steps = parsed.GetValue(_steps),
        Pace = parsed.GetValue(_pace),
    };
}
