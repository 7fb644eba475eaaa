using DMimo;
using DMimo.Formats.Tables;

namespace Toolbox;

[Plugin("denoising-log", "Writes how much the denoiser removed to denoising.csv.")]
public sealed class DenoisingLogPlugin : Plugin<ISink, NoSettings>
{
    public override ISink Create(NoSettings settings, StageContext context) =>
        new DenoisingLog(context.OutputFolder ?? throw context.BadSetting("plugin", "this sink writes a file", "Give the run an output folder."));
}

internal sealed class DenoisingLog(string folder) : ISink, IDisposable
{
    private const string FileName = "denoising.csv";

    private readonly TableWriter _table = new(Path.Combine(folder, FileName), "time_s", "ap", "removed_share");

    public IReadOnlyCollection<string> FileNames => [FileName];

    public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken)
    {
        foreach (ApReport report in result.Reports)
        {
            if (report.Paths.Attachments.TryGet(Denoising.Key, out Denoising? denoising))
                _table.Number(result.TimeS).Text(report.Ap.Id).Number(denoising.RemovedShare, "F5").EndRow();
        }

        return ValueTask.CompletedTask;
    }

    public ValueTask CompleteAsync()
    {
        _table.Flush();
        return ValueTask.CompletedTask;
    }

    public void Dispose() => _table.Dispose();
}
