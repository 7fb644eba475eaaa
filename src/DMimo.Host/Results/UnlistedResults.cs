using System.Text;
using DMimo.Formats.Results;

namespace DMimo.Host;

/// <summary>
/// Knows our results by their content, in a folder without a <see cref="Ledger"/>: one from dmimo 0.1, or a copy without its
/// hidden files. A table or a profile counts only beside its companions, since alone it may be a copy that the user works with.
/// </summary>
internal static class UnlistedResults
{
    private const int HeadBytes = 1024;
    private const string OtherMaker = "earlier";

    private static readonly Dictionary<string, string> StartsOfRunFiles = new()
    {
        [ResultFiles.Summary] = "{\n  \"complete\": ",
        [ResultFiles.Tracks] = "time_s,track,x_m,y_m,z_m,vx",
        [ResultFiles.Smoothed] = "time_s,track,x_m,y_m,z_m,vx",
        [ResultFiles.Paths] = "time_s,ap,delay_s,theta_deg,phi_deg,power_db,doppler_hz,",
        [ResultFiles.ActiveAps] = "time_s,ap\n",
        [ResultFiles.Errors] = "time_s,ue,",
        [ResultFiles.Report] = "<!doctype html>",
        [ResultFiles.Digest] = "{\"version\":",
    };

    private static readonly Dictionary<string, string> StartsOfTables = new()
    {
        ["peb_map.csv"] = "x_m,y_m,z_m,peb_m\n",
        ["truncation.csv"] = "order,coefficients,error_db,",
        ["calibration.csv"] = "ap,quantity,correction,std,",
        ["layouts-summary.csv"] = "layout,mean_peb_m,p95_peb_m",
        [ComparisonTable.FileName] = "run,variant,steps,",
        [ResultFiles.Batch] = "name,recording,",
    };

    /// <param name="folder">The folder.</param>
    /// <param name="listed">The names in its list of version 1.</param>
    public static IEnumerable<Ledger.Entry> In(string folder, IReadOnlyList<string> listed)
    {
        Ledger.Entry Entry(string name, string maker) => new(name, maker, Fingerprint.Of(Path.Combine(folder, name)));
        return OfRun(folder, listed).Select(name => Entry(name, ResultFolder.Maker))
            .Concat(OfOtherCommands(folder).Select(name => Entry(name, OtherMaker)))
            .Where(entry => entry.Fingerprint is not null);
    }

    /// <summary>The first bytes of a file as text, or nothing if there are none to be had.</summary>
    public static string HeadOf(string path)
    {
        try
        {
            if (!File.Exists(path) || Fingerprint.IsEmpty(path))
                return "";
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            byte[] head = new byte[HeadBytes];
            return Encoding.UTF8.GetString(head, 0, RandomAccess.Read(file, head, 0));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    private static IEnumerable<string> OfRun(string folder, IReadOnlyList<string> listed)
    {
        bool LooksRight(string name) => !StartsOfRunFiles.TryGetValue(name, out string? start) || Starts(folder, name, start);
        IEnumerable<string> names = listed.Where(name => name == Path.GetFileName(name));

        // dmimo report did not list what it wrote.
        if (LooksRight(ResultFiles.Summary))
            names = listed.Count > 0 ? names.Append(ResultFiles.Report) : StartsOfRunFiles.Keys;
        return names.Distinct().Where(LooksRight).Concat(FiguresIn(folder, $"{ResultFiles.Figures}/*.svg"));
    }

    private static IEnumerable<string> OfOtherCommands(string folder)
    {
        const string Profile = "profile.yaml";
        string[] figures = [.. FiguresIn(folder, "*.svg")];
        List<string> names =
        [
            .. figures,
            .. figures.Select(figure => Path.ChangeExtension(figure, ".csv")),
            .. StartsOfTables.Where(table => Starts(folder, table.Key, table.Value)).Select(table => table.Key),
        ];
        bool isPlan = names.Contains("peb_map.csv") && Starts(folder, Profile, "# Planned by dmimo plan.");
        bool isCalibration = names.Contains("calibration.csv") && Starts(folder, Profile, "# Calibrated by dmimo calibrate.");
        if (isPlan || isCalibration)
            names.Add(Profile);
        if (Starts(folder, Profile, $"# {Campaign.Heading}"))
            names.AddRange(Campaign.Files.SelectMany(pattern => StagedFolder.NamesLike(folder, pattern)));
        return names.Distinct();
    }

    private static IEnumerable<string> FiguresIn(string folder, string pattern) => StagedFolder.NamesLike(folder, pattern).Where(name =>
        HeadOf(Path.Combine(folder, name)).Contains("font-family=\"Helvetica,Arial,'Liberation Sans',sans-serif\" font-size=\"12\" fill=\"#111\"", StringComparison.Ordinal));

    private static bool Starts(string folder, string name, string start) =>
        HeadOf(Path.Combine(folder, name)).StartsWith(start, StringComparison.OrdinalIgnoreCase);
}
