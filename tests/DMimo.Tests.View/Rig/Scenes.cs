using System.Text;

namespace DMimo.Tests.View.Rig;

/// <summary>Small simulated campaigns, in which the first AP has a name that is markup.</summary>
internal static class Scenes
{
    public const string Markup = "<b>x</b>";
    public const double RangeStdM = 0.03;

    private static readonly (string Id, Vec3 PositionM)[] Anchors = [(Markup, new(0, 0, 1)), ("b", new(8, 0, 1)), ("c", new(8, 8, 1)), ("d", new(0, 8, 1))];

    /// <summary>Four panels and one walking UE, straight from the simulator.</summary>
    public static string[] Panels(TempFolder folder, int steps) => ["run", "--out", folder["out"], "--profile", folder.Write("panels.yaml", $$"""
        version: 1
        carrier_hz: 5600000000
        area: {min_m: [0, 0, 0], max_m: [8, 5, 3]}
        arrays:
          panel: {panel: {rows: 2, columns: 2} }
        aps:
          - {id: "{{Markup}}", array: panel, channel: 0, position_m: [0.4, 0.4, 2], orientation_deg: {yaw: 35} }
          - {id: p2, array: panel, channel: 1, position_m: [7.6, 0.4, 1.2], orientation_deg: {yaw: 145} }
          - {id: p3, array: panel, channel: 2, position_m: [7.6, 4.6, 2], orientation_deg: {yaw: -145} }
          - {id: p4, array: panel, channel: 3, position_m: [0.4, 4.6, 1.2], orientation_deg: {yaw: -35} }
        source:
          plugin: simulator
          snapshot_rate_hz: 10
          steps: {{steps}}
          ues: [{waypoints_m: [[2, 1.5, 1.2], [6, 1.5, 1.2], [6, 3.5, 1.2], [2, 3.5, 1.2]], speed_m_s: 0.6}]
        """)];

    /// <summary>Exact ranges from the corners of a square to a UE at its centre, with truth. The last AP is silent in the second half.</summary>
    public static string[] Ranges(TempFolder folder, int steps = 40, double startS = 0)
    {
        StringBuilder paths = new("time_s,ap,delay_s\n"), truth = new("time_s,ue,x_m,y_m,z_m\n");
        for (int step = 0; step < steps; step++)
        {
            string time = FormattableString.Invariant($"{startS + step / 10.0}");
            foreach ((string id, Vec3 position) in Anchors.Take(step < steps / 2 ? 4 : 3).Append(("<i>stranger</i>", default)))
                paths.Append(FormattableString.Invariant($"{time},{id},{(position - new Vec3(4, 4, 1)).Length / Physics.LightSpeedMPerS}\n"));
            truth.Append(time).Append(",<u>ue</u>,4.02,4,1\n");
        }

        string profile = folder.Write("ranges.yaml", FormattableString.Invariant($$"""
            version: 1
            area: {min_m: [0, 0, 1], max_m: [8, 8, 1]}
            aps: [{{string.Join(", ", Anchors.Select(ap => $"{{id: '{ap.Id}', position_m: {ap.PositionM}}}"))}}]
            source: {plugin: paths, delay_std_s: {{RangeStdM / Physics.LightSpeedMPerS}}}
            """));
        return ["run", folder.Write("ranges.csv", paths.ToString()), "--profile", profile, "--out", folder["out"], "--truth", folder.Write("truth.csv", truth.ToString())];
    }

    public static Site Site(int aps) => new(new(default, new(8, 8, 3)), [.. Enumerable.Range(0, aps).Select(ap => new AccessPoint(ap, $"p{ap}", new(8.0 * ap / aps, 8 * (ap % 2), 2)))]);

    /// <summary>A step with a track, twelve paths an AP and profiles of noise, which compress worst.</summary>
    public static StepResult BusyStep(Site site, long sequence, Random random)
    {
        double timeS = sequence / 10.0;
        ApReport Report(AccessPoint ap) => new(
            new(new(ap, sequence, timeS), [.. Enumerable.Range(0, 12).Select(_ => new PathEstimate { DelayS = 1e-7 * random.NextDouble(), ThetaRad = 3 * random.NextDouble(), PhiRad = 6 * random.NextDouble(), PowerDb = -40 * random.NextDouble() })])
            {
                Profile = new(0, 1e-9, Enumerable.Range(0, 128).Select(_ => MathF.Pow(10, -4 * random.NextSingle())).ToArray(), random.NextDouble()),
            },
            []);
        return new(sequence, timeS)
        {
            SelectedAps = site.Aps,
            Reports = [.. site.Aps.Select(Report)],
            Tracks = [new(1, new(new(8 * random.NextDouble(), 8 * random.NextDouble(), 1), 1e-4 * Mat3.Identity), default)],
        };
    }
}
