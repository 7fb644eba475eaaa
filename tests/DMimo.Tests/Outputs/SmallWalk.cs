using static System.FormattableString;

namespace DMimo.Tests.Outputs;

/// <summary>A profile, a table of exact ranges and its truth, which are quick to run.</summary>
internal sealed class SmallWalk : IDisposable
{
    private static readonly (double X, double Y)[] Anchors = [(0, 0), (8, 0), (8, 6), (0, 6)];

    public SmallWalk()
    {
        string aps = string.Join(", ", Anchors.Select((at, ap) => Invariant($"{{id: a{ap}, position_m: [{at.X}, {at.Y}, 1]}}")));
        Profile = Folder.Write("site.yaml", $"version: 1\narea: {{min_m: [0, 0, 1], max_m: [8, 6, 1]}}\naps: [{aps}]\nsource: {{plugin: paths, delay_std_s: 1e-10}}\n");
        int[] steps = [.. Enumerable.Range(0, 40)];
        Paths = Folder.Write("walk.csv", "time_s,ap,delay_s\n" + string.Concat(steps.SelectMany(step => Anchors.Select((at, ap) =>
            Invariant($"{step / 10.0},a{ap},{double.Hypot(2 + step / 20.0 - at.X, 3 - at.Y) / Physics.LightSpeedMPerS}\n")))));
        Truth = Folder.Write("truth.csv", "time_s,ue,x_m,y_m,z_m\n" + string.Concat(steps.Select(step => Invariant($"{step / 10.0},1,{2 + step / 20.0},3,1\n"))));
    }

    public TempFolder Folder { get; } = new();

    public string Profile { get; }

    public string Paths { get; }

    public string Truth { get; }

    public string Out => Folder["out"];

    public string[] Run(string recording = null, params string[] more) => ["run", recording ?? Paths, "--profile", Profile, "--out", Out, .. more];

    /// <summary>Every file under the folder, hidden ones too, with its content.</summary>
    public string[] State() => [.. Directory.GetFiles(Folder.Root, "*", SearchOption.AllDirectories).Order().Select(path => $"{path}: {File.ReadAllText(path)}")];

    public async Task RefuseAndKeepAllAsync(string[] args, params string[] parts)
    {
        string[] before = State();
        await Dmimo.RefuseAsync(args, parts);
        Assert.Equal(before, State());
    }

    public void Dispose() => Folder.Dispose();
}
