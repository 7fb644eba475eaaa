namespace DMimo.Sounding;

/// <summary>One folder that the sounder is writing. Its methods count seconds from the start of the run.</summary>
internal sealed class GrowingFolder(SounderFolder folder, long originSecond, SounderFormat[] formats, StageContext context)
{
    private readonly RecordingSurvey _survey = new(folder, originSecond, formats, isCalibration: false, context.Warn);
    private readonly HashSet<AccessPoint> _missing = [];

    public SounderFolder Folder => folder;

    /// <summary>The seconds that it has files for.</summary>
    public IEnumerable<long> Seconds => SecondsIn(folder.Path, folder.Aps).Select(second => second - _survey.ZeroSecond);

    public static IEnumerable<long> SecondsIn(string path, AccessPoint[] aps) =>
        OpenUcsFiles.In(path).Where(file => aps.Any(ap => ap.Channel == file.Channel)).Select(file => (long)file.Second);

    /// <summary>Whether its process had started by this second.</summary>
    public bool HasStarted(long second) => second + _survey.ZeroSecond is >= 0 and <= int.MaxValue;

    public IEnumerable<AccessPoint> ApsWithFile(long second) => folder.Aps.Where(ap => HasFile(ap, second));

    /// <summary>Whether the AP had no file for the last second that was judged, and has none for this one.</summary>
    public bool IsGone(AccessPoint ap, long second) => _missing.Contains(ap) && !HasFile(ap, second);

    public RecordedFile[] Measure(long second) =>
    [
        .. ApsWithFile(second)
            .Select(ap => RecordedFile.Measure(ap, (int)(second + _survey.ZeroSecond), PathOf(ap, second), formats[ap.Index])),
    ];

    public long FirstOpenAfter(long second) => _survey.FirstOpenAfter(second);

    /// <summary>The usable snapshots of files that will grow no more.</summary>
    public List<Stretch> Judge(long second, RecordedFile[] files, bool isEndOfRun)
    {
        foreach (AccessPoint ap in folder.Aps)
        {
            if (files.Any(file => file.Ap == ap))
            {
                _missing.Remove(ap);
            }
            else if (_missing.Add(ap) && !isEndOfRun)
            {
                context.Warn(
                    "file-missing",
                    $"{PathOf(ap, second)} is missing. AP '{ap.Id}' is left out from {second} s until it has a file again.",
                    ap);
            }
        }

        bool isLast = isEndOfRun || (files.Any(file => !file.IsWhole) && !Seconds.Any(later => later > second));
        return _survey.Judge(files, isLast);
    }

    private bool HasFile(AccessPoint ap, long second) => File.Exists(PathOf(ap, second));

    private string PathOf(AccessPoint ap, long second) => folder.PathOf(ap.Channel, second + _survey.ZeroSecond);
}
