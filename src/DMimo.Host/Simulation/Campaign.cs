using System.Globalization;
using DMimo.Formats.Results;

namespace DMimo.Host;

/// <summary>A simulated campaign on disk: raw recordings, truth, and the profile that replays them.</summary>
internal sealed record Campaign(string Folder)
{
    public const string Heading = "Replays a simulated campaign: dmimo run meas --profile profile.yaml --truth truth.csv --out results";

    public static IReadOnlyList<string> Files { get; } = ["profile.yaml", "truth.csv", "meas/*", "b2b/*"];

    public string Recording => Path.Combine(Folder, "meas");

    public string Calibration => Path.Combine(Folder, "b2b");

    public string TruthFile => Path.Combine(Folder, "truth.csv");

    public string ProfileFile => Path.Combine(Folder, "profile.yaml");

    /// <summary>The draft with the simulator as its source, keeping the sounder's settings.</summary>
    public static ProfileDraft Simulating(ProfileDraft draft) => draft.With("source.plugin", "simulator", draft.Root.Place);

    public static Campaign Write(ProfileDraft simulating, string folder, Action<double> progress, CancellationToken cancellationToken)
    {
        var campaign = new Campaign(folder);
        Profile profile = simulating.Without(Stage.Calibration.Section).Resolve();
        if (profile.CreateSource(_ => { }) is not ISimulatedSource source)
            throw new InputException(profile.PlaceOf("source.plugin"), "this source cannot write a recording", "Use the simulator.");

        // Only an earlier simulation may be replaced: a measured recording cannot be made again.
        bool isSimulated = File.Exists(campaign.ProfileFile) && File.ReadLines(campaign.ProfileFile).FirstOrDefault() == $"# {Heading}";
        if (!isSimulated && new[] { campaign.Recording, campaign.Calibration, campaign.TruthFile, campaign.ProfileFile }.FirstOrDefault(Path.Exists) is { } taken)
            throw new InputException(taken, "this would be overwritten, and no simulation made it", "Name another folder with --out.");

        Profile replay = profile.Draft.With("source.plugin", source.ReplayPlugin, campaign.ProfileFile).With("calibration.plugin", "back-to-back")
            .With("calibration.recording", new Scalar(campaign.ProfileFile, Environment.CurrentDirectory, campaign.Calibration))
            .With("calibration.reference_delay_s", source.ReferenceDelayS.ToString(CultureInfo.InvariantCulture)).Resolve();
        replay.CreateSource(_ => { });
        using var staged = new StagedFolder(folder, "simulate", new(profile.Inputs), Files);
        var unfinished = new Campaign(staged.Staging);
        source.Write(unfinished.Recording, unfinished.Calibration, progress, cancellationToken);
        TruthCsv.Write(unfinished.TruthFile, source.Truth.Select(sample => new TruthSample(sample.TimeS, sample.Ue, sample.PositionM)));
        replay.Save(unfinished.ProfileFile, Heading, folder);
        staged.Publish();
        return campaign;
    }
}
