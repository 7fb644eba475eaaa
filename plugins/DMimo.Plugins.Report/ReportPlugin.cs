using System.ComponentModel;

namespace DMimo.Plugins.Report;

[Plugin("report", "Writes report.html and its figures. On by default when a run has an output folder.")]
internal sealed class ReportPlugin : Plugin<ISink, ReportSettings>
{
    public override ISink Create(ReportSettings settings, StageContext context) => settings.Enabled
        ? new ReportSink(context.OutputFolder ?? throw context.BadSetting("plugin", "this sink writes files", "Give the run an output folder."), context.Site, context.Source)
        : new NoReport();

    private sealed class NoReport : ISink
    {
        public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken) => ValueTask.CompletedTask;
    }
}

internal sealed class ReportSettings
{
    [Description("False writes no report, as in a sweep of many short runs.")]
    public bool Enabled { get; init; } = true;
}
