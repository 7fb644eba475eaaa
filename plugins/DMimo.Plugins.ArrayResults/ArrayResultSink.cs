using DMimo.Formats.Arrays;
using DMimo.Formats.Results;

namespace DMimo.Plugins.ArrayResults;

/// <summary>Turns the finished CSV tables into columns, so that both forms hold the same numbers and the run itself pays nothing.</summary>
internal sealed class ArrayResultSink(StageContext context, string fileName, int firstApIndex) : ISink
{
    private const int FormatVersion = 1;

    private readonly string _folder = context.OutputFolder ?? throw context.BadSetting("plugin", "this sink writes files", "Give the run an output folder.");

    public IReadOnlyCollection<string> FileNames => [fileName];

    public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken) => ValueTask.CompletedTask;

    public ValueTask CompleteAsync()
    {
        Dictionary<string, int> indices = context.Site.Aps.ToDictionary(ap => ap.Id, ap => ap.Index + firstApIndex);
        using ColumnTable tracks = new(Path.Combine(_folder, ResultFiles.Tracks), indices), paths = new(Path.Combine(_folder, ResultFiles.Paths), indices);
        NamedArray apIds = NamedArray.OfTexts("ap_ids", context.Site.Aps.Select(ap => ap.Id));
        ArrayFile.Write(Path.Combine(_folder, fileName), [apIds, .. tracks.Arrays(), .. paths.Arrays()], FormatVersion);
        return ValueTask.CompletedTask;
    }
}
