using DMimo.Formats;
using DMimo.Formats.Arrays;

namespace DMimo.Plugins.ArrayFiles;

internal sealed class ArrayFileSource(ReadingPlan plan) : ISource, IScreeningSource
{
    private const int BudgetBytes = 1 << 28;

    // Of the recording that was last opened, unless that is a calibration.
    private (IReadOnlyList<AccessPoint> Aps, ToneScreen? Screen)[] _screens = [];
    private AbsentLinks _absent = new();

    public IEnumerable<string> ToneProblems => _screens.Select(array => array.Screen?.Problem).OfType<string>();

    public IReadOnlySet<double> JunkTonesHz(AccessPoint ap) =>
        _screens.Where(array => array.Aps.Contains(ap)).SelectMany(array => array.Screen?.JunkHz ?? []).ToHashSet();

    public bool WasAbsent(AccessPoint ap) => _absent.Includes(ap);

    public SignalDescription Describe(AccessPoint ap) => new() { Layout = plan.Tones.Described is { } tones ? plan.Tones.LayoutOf(ap, tones) : null };

    public IAsyncEnumerable<SourceStep> ReadAsync(Recording recording, CancellationToken cancellationToken) => Steps(recording, cancellationToken).ToAsyncEnumerable();

    private IEnumerable<SourceStep> Steps(Recording recording, CancellationToken cancellationToken)
    {
        var files = new Dictionary<string, ArrayFile>();
        var absent = new AbsentLinks();
        try
        {
            ChannelArray?[] arrays = Open(recording, files);
            if (!recording.IsCalibration)
                (_screens, _absent) = ([.. arrays.Select(array => (array!.Aps, array.Screen))], absent);
            long sequence = 0;
            foreach (Moment moment in MomentsOf([.. arrays.OfType<ChannelArray>()], recording.IsCalibration))
            {
                cancellationToken.ThrowIfCancellationRequested();
                var inputs = new List<ApInput>();
                double progress = 0;
                for (int i = 0; i < arrays.Length; i++)
                {
                    if (arrays[i] is not { } array || moment.Indices[i] < 0)
                        continue;
                    progress = (moment.Indices[i] + 1.0) / array.Length;
                    if (!TryRead(array, moment.Indices[i], sequence, moment.TimeS, inputs, absent))
                        arrays[i] = null;
                }

                if (arrays.All(array => array is null))
                    yield break;
                yield return new(sequence++, moment.TimeS, inputs) { Progress = progress };
            }
        }
        finally
        {
            foreach (ArrayFile file in files.Values)
                file.Dispose();
            if (absent.Describe(recording.Path) is { } description)
                plan.Context.Warn("links-absent", description, absent.Aps);
        }
    }

    private bool TryRead(ChannelArray array, long index, long sequence, double timeS, List<ApInput> inputs, AbsentLinks absent)
    {
        try
        {
            List<ApInput> present = array.Read(index, sequence, timeS);
            absent.Count(array.Aps, present);
            inputs.AddRange(present);
            return true;
        }
        catch (InputException error) when (index > 0)
        {
            plan.Context.Warn(
                "file-cut-short",
                $"{error.Message} Its snapshots from index {index} on are left out, and the damage may begin before them.");
            return false;
        }
    }

    private IEnumerable<Moment> MomentsOf(ChannelArray[] arrays, bool isCalibration)
    {
        if (arrays[0].TimesS is not null)
            return TimeStamps.Merge([.. arrays.Select(array => array.TimesS!)]);
        long most = arrays.Max(array => array.Length);
        foreach (ChannelArray shorter in arrays.Where(array => array.Length < most && !isCalibration))
        {
            plan.Context.Warn(
                "times-uncertain",
                $"{shorter.Place} has {shorter.Length} snapshots and another has {most}. They are taken to begin together; time_variable would say for certain.");
        }

        return TimeStamps.Even([.. arrays.Select(array => array.Length)], plan.Settings.SnapshotRateHz ?? 1);
    }

    private ChannelArray[] Open(Recording recording, Dictionary<string, ArrayFile> files)
    {
        ArrayFileSettings settings = plan.Settings;
        string? variable = recording.IsCalibration ? settings.CalibrationVariable ?? settings.Variable : settings.Variable;
        IGrouping<(string Path, string Variable), AccessPoint>[] groups = [.. FilesOf(recording).GroupBy(file => (file.Path, Placeholders.Fill(variable ?? "", file.Ap)), file => file.Ap)];
        ArrayFile Opened(string path) => files.TryGetValue(path, out ArrayFile? file) ? file : files[path] = ArrayFile.Open(path);
        return [.. groups.Select(group => new ChannelArray(plan, Opened(group.Key.Path), [.. group], recording.IsCalibration, BudgetBytes / groups.Length))];
    }

    private IEnumerable<(AccessPoint Ap, string Path)> FilesOf(Recording recording)
    {
        IReadOnlyList<AccessPoint> aps = plan.Context.Site.Aps;
        if (plan.Settings.Files is not { } name || (recording.IsCalibration && File.Exists(recording.Path)))
        {
            return recording.Path.Length == 0 ? throw new InputException("RECORDING", "no recording was named", "Name a MAT, HDF5, .npy or .npz file.")
                : Directory.Exists(recording.Path) ? throw new InputException(recording.Path, "this is a folder", "Name the file in it, or set source.files to the name of each AP's file, such as \"ap{channel}.mat\".")
                : aps.Select(ap => (ap, recording.Path));
        }

        InputFile.InFolder(recording.Path, name);
        ILookup<bool, (AccessPoint Ap, string Path)> byPresence = aps.Select(ap => (Ap: ap, Path: Path.Combine(recording.Path, Placeholders.Fill(name.Replace('\\', '/'), ap)))).ToLookup(file => File.Exists(file.Path));
        if (!byPresence.Contains(true))
            throw new InputException(recording.Path, $"there is no file {Placeholders.Fill(name, aps[0])}, nor that of any other AP", "Check source.files, and the APs' ids and channels.");
        foreach ((AccessPoint ap, string path) in byPresence[false])
            plan.Context.Warn("ap-missing", $"There is no file {path}, so AP '{ap.Id}' is left out.", ap);
        return byPresence[true];
    }
}
