using static System.FormattableString;

namespace DMimo.Tests.Files.Results;

/// <summary>Exact ranges from four anchors to a UE on a curve, as a paths table with its profile.</summary>
internal sealed class Walk : IDisposable
{
    public static readonly string[] AwkwardIds = ["=1+1", "-a,b", "@\"q\"", "+é"];

    private static readonly Vec3[] Anchors = [new(0, 0, 0), new(10, 0, 3), new(10, 8, 0), new(0, 8, 3)];

    public Walk(int steps = 150)
    {
        Folder.Write("paths.csv", "time_s,ap,delay_s\n" + string.Concat(
            from step in Enumerable.Range(0, steps)
            from ap in Enumerable.Range(0, 4)
            select Invariant($"{step / 10.0},\"{AwkwardIds[ap].Replace("\"", "\"\"", StringComparison.Ordinal)}\",{(At(step / 10.0) - Anchors[ap]).Length / Physics.LightSpeedMPerS}\n")));
    }

    public TempFolder Folder { get; } = new();

    public static Vec3 At(double timeS) => new(5 + 3 * Math.Sin(0.3 * timeS), 4 + 2 * Math.Sin(0.47 * timeS + 1), 1.5 + 0.5 * Math.Sin(0.2 * timeS));

    public string[] Arguments(string lines = "", params string[] more) =>
    [
        "run", Folder["paths.csv"], "--out", Folder["out"], .. more, "--profile", Folder.Write("profile.yaml", $$"""
            area: {min_m: [0, 0, 0], max_m: [10, 8, 3]}
            aps: [{{string.Join(", ", Anchors.Select((anchor, ap) => $"{{id: '{AwkwardIds[ap]}', position_m: {anchor}}}"))}}]
            source: {plugin: paths, delay_std_s: 2e-11}
            {{lines}}
            """),
    ];

    public void Dispose() => Folder.Dispose();
}
