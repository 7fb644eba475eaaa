using DMimo.Formats.Results;
using DMimo.Formats.Text;
using DMimo.Geometry;

namespace DMimo.Host;

/// <summary>Truth at any time of the recording, in the site's frame.</summary>
internal sealed record Truth(string Path, IReadOnlyList<Trajectory> Ues)
{
    public Truth(string path, IEnumerable<TruthSample> samples)
        : this(path, [.. samples.GroupBy(sample => sample.Ue).OrderBy(ue => ue.Key, StringComparer.Ordinal).Select(ue => new Trajectory(ue.Key, [.. ue.OrderBy(sample => sample.TimeS)]))])
    {
    }

    public Alignment Alignment { get; init; } = new(0, Mat3.Identity, default);

    /// <summary>What is still to be fitted to the tracks.</summary>
    public IReadOnlyList<TruthFit> Fit { get; init; } = [];

    /// <summary>What had to be assumed in reading it, for the user to know.</summary>
    public string? Assumption { get; init; }

    public static Truth Load(string path, TruthSettings settings)
    {
        DateTimeOffset? start = settings.Start is { } text ? Dates.Parse(text, (problem, cure) => new("truth.start", problem, cure)) : null;
        TruthFile file = TruthFile.Read(path);
        double shiftS = start is { } date ? ((file.Origin ?? DateTimeOffset.UnixEpoch) - date).TotalSeconds : 0;
        return new(path, file.Samples.Select(sample => sample with { TimeS = sample.TimeS + shiftS }))
        {
            Alignment = new(settings.TimeOffsetS, Rotation.FromDegrees(settings.RotationDeg.Yaw, settings.RotationDeg.Pitch, settings.RotationDeg.Roll), settings.TranslationM),
            Fit = settings.Fit,
            Assumption = file.Origin is not null && start is null && settings.TimeOffsetS == 0 && !settings.Fit.Contains(TruthFit.Time)
                ? $"{path} has dates as times, and its earliest is taken as the time of the first snapshot. Set truth.start to say when that was."
                : null,
        };
    }

    public List<TruthSample> At(double timeS)
    {
        var present = new List<TruthSample>(Ues.Count);
        foreach (Trajectory ue in Ues)
        {
            if (ue.At(timeS - Alignment.TimeOffsetS) is { } positionM)
                present.Add(new(timeS, ue.Ue, Alignment.Apply(positionM)));
        }

        return present;
    }
}
