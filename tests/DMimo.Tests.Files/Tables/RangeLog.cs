using static System.FormattableString;

namespace DMimo.Tests.Files.Tables;

/// <summary>Exact ranges from four anchors to a UE that crosses a room, for tests that spoil or reorder the rows.</summary>
internal sealed class RangeLog : IDisposable
{
    public const int Steps = 60;

    private static readonly Vec3[] Anchors = [new(0, 0, 2), new(6, 0, 2), new(6, 5, 2), new(0, 5, 2)];

    /// <summary>Every step's four rows, 0.1 s apart. Row i is on line i + 2.</summary>
    public static Reading[] Rows => [.. from step in Enumerable.Range(0, Steps)
                                        from ap in Enumerable.Range(0, Anchors.Length)
                                        select new Reading(step / 10.0, ap, (At(step / 10.0) - Anchors[ap]).Length)];

    public TempFolder Folder { get; } = new();

    public string[] Paths => [.. File.ReadLines(Folder["out/paths.csv"]).Skip(1)];

    public static Vec3 At(double timeS) => new(1 + 0.6 * timeS, 1.5 + 0.3 * timeS, 1);

    public string[] Arguments(string header, IEnumerable<FormattableString> rows, params string[] more) =>
    [
        "run", Folder.Write("paths.csv", string.Join('\n', rows.Select(Invariant).Prepend(header))),
        "--out", Folder["out"], "--no-report", .. more,
        "--profile", Folder.Write("profile.yaml", $$"""
            area: {min_m: [0, 0, 1], max_m: [6, 5, 1]}
            aps: [{{string.Join(", ", Anchors.Select((anchor, ap) => $"{{id: a{ap}, position_m: {anchor}}}"))}}]
            source: {plugin: paths, range_std_m: 0.05, theta_std_deg: 90, phi_std_deg: 180}
            """),
    ];

    public string[] Arguments(IEnumerable<Reading> rows, params string[] more) =>
        Arguments("time_s,ap,range_m", rows.Select(row => (FormattableString)$"{row.TimeS:0.###},a{row.Ap},{row.RangeM}"), more);

    public void Dispose() => Folder.Dispose();

    internal sealed record Reading(double TimeS, int Ap, double RangeM);
}
