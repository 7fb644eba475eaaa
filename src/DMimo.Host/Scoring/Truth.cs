using DMimo.Formats.Results;
using DMimo.Formats.Text;
using DMimo.Geometry;

namespace DMimo.Host;

/// <summary>Truth at any time of the recording, in the site's frame.</summary>
internal sealed record Truth(string Path, IReadOnlyList<Trajectory> Ues)
{
    private bool _isCountedFromEarliest;

    public Truth(string path, IEnumerable<TruthSample> samples)
        : this(path, [.. samples.GroupBy(sample => sample.Ue).OrderBy(ue => ue.Key, StringComparer.Ordinal).Select(ue => new Trajectory(ue.Key, [.. ue.OrderBy(sample => sample.TimeS)]))])
    {
    }

    public Alignment Alignment { get; init; } = new(0, Mat3.Identity, default);

    /// <summary>What is still to be fitted to the tracks.</summary>
    public IReadOnlyList<TruthFit> Fit { get; init; } = [];

    /// <summary>What had to be assumed in reading it and in giving its positions so far, for the user to know.</summary>
    public string? Assumption
    {
        get => _isCountedFromEarliest ? $"{EarliestIsFirst(Path, "Unix times")} {field}".TrimEnd() : field;
        init;
    }

    // Unix times that nothing relates to the recording are used as they are if it has Unix times too, and else like dates.
    private Lazy<Truth>? FromEarliest { get; init; }

    public static Truth Load(string path, TruthSettings settings)
    {
        DateTimeOffset? start = settings.Start is { } text ? Dates.Parse(text, (problem, cure) => new("truth.start", problem, cure)) : null;
        TruthFile file = TruthFile.Read(path, settings.RateHz);
        bool isUnrelated = start is null && settings.TimeOffsetS == 0 && !settings.Fit.Contains(TruthFit.Time);

        // The large parts cancel first, so that stamps keep their nanoseconds. A fit must still print the whole offset.
        double cancelledS = settings.Fit.Count == 0 && file.EpochS > 0 ? settings.TimeOffsetS : 0;
        DateTimeOffset origin = file.Origin ?? DateTimeOffset.UnixEpoch.AddSeconds(file.EpochS);
        double shiftS = cancelledS + (start is { } date ? (origin - date).TotalSeconds : file.EpochS);
        Mat3 rotation = Rotation.FromDegrees(settings.RotationDeg.Yaw, settings.RotationDeg.Pitch, settings.RotationDeg.Roll);
        Truth Shifted(double byS) => new(path, file.Samples.Select(sample => sample with { TimeS = sample.TimeS + byS }))
        {
            Alignment = new(settings.TimeOffsetS - cancelledS, rotation, settings.TranslationM),
            Fit = settings.Fit,
        };

        return Shifted(shiftS) with
        {
            Assumption = file.Origin is not null && isUnrelated
                ? EarliestIsFirst(path, "dates as times")
                : DoubtAbout(path, file, settings),
            FromEarliest = file.EpochS > 0 && isUnrelated && settings.Fit.Count == 0
                ? new(() => Shifted(-file.Samples.Min(sample => sample.TimeS)))
                : null,
        };
    }

    public List<TruthSample> At(double timeS)
    {
        if (FromEarliest is not null && timeS < TruthStamps.LeastUnixS)
        {
            _isCountedFromEarliest = true;
            return FromEarliest.Value.At(timeS);
        }

        var present = new List<TruthSample>(Ues.Count);
        foreach (Trajectory ue in Ues)
        {
            if (ue.At(timeS - Alignment.TimeOffsetS) is { } positionM)
                present.Add(new(timeS, ue.Ue, Alignment.Apply(positionM)));
        }

        return present;
    }

    private static string EarliestIsFirst(string path, string times) =>
        $"{path} has {times}, and its earliest is taken as the time of the first snapshot. Set truth.start to say when that was.";

    private static string? DoubtAbout(string path, TruthFile file, TruthSettings settings)
    {
        if (file.Samples.Exists(sample => sample.TimeS > TruthStamps.MostUnixS))
            return $"{path} has times that are too large to be seconds. Give their unit in its header, such as timestamp [ns].";

        // A camera's poses are relative to its first. Poses that begin elsewhere have been moved into another frame.
        const double AtOriginM = 1e-3;
        bool isTurned = settings.RotationDeg is not { Yaw: 0, Pitch: 0, Roll: 0 } || settings.Fit.Contains(TruthFit.Rigid);
        return file.Form == TruthForm.Kitti && file.Samples[0].PositionM.Length < AtOriginM && !isTurned
            ? $"{path} has KITTI poses, whose frame is a camera's: x right, y down and z forward. They are scored as they are. "
                + "Set truth.fit: [rigid], or truth.translation_m and truth.rotation_deg, "
                + "which is {yaw: -90, roll: -90} for a level camera that looks along x."
            : null;
    }
}
