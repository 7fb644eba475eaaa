using System.Globalization;
using System.Numerics;
using DMimo.Dsp;

namespace DMimo.Plugins.Simulator;

/// <summary>The room, and all that is in it.</summary>
internal sealed class Scene
{
    private const double WallClearanceM = 0.3;
    private const double ScattererSizeM = 0.2;
    private const double ShadowEdgeM = 0.08;

    private readonly BoxRoom _room;
    private readonly IReadOnlyList<UeSettings> _ues;
    private readonly IReadOnlyList<BlockerSettings> _blockers;
    private readonly (Vec3 PositionM, Complex[] Matrix)[] _scatterers;

    public Scene(SimulatorSettings settings, StageContext context)
    {
        _room = new(RoomOf(settings, context.Site), settings.WallPermittivity * new Complex(1, -settings.WallLossTangent), settings.Reflections);
        _ues = settings.Ues ?? [Tour(context.Site.Area)];
        _blockers = settings.Blockers;
        if (_ues.Concat<WalkerSettings>(_blockers).Any(walker => walker.WaypointsM.Count == 0))
            throw context.BadSetting("ues", "a UE or a blocker has no waypoint", "Give each at least one.");
        Vec3 size = _room.Box.SizeM;
        if (!(size.X > 0 && size.Y > 0 && size.Z > 0))
            throw context.BadSetting("room_max_m", "the room is empty", "Make room_max_m greater than room_min_m on every axis.");
        foreach (Vec3 point in _ues.SelectMany(ue => ue.WaypointsM).Concat(context.Site.Aps.Select(ap => ap.PositionM)).Where(point => _room.Box.Clamp(point) != point))
            throw context.BadSetting("ues", $"the point {point} is outside the room, {_room.Box.MinM} to {_room.Box.MaxM}", "Move it, or set room_min_m and room_max_m.");

        Random random = Seeded.Random(settings.Seed);
        _scatterers = [.. Enumerable.Range(0, settings.Scatterers).Select(_ =>
            (_room.Box.At(new(random.NextDouble(), random.NextDouble(), random.NextDouble())), Enumerable.Range(0, 4).Select(_ => random.NextComplexGaussian()).ToArray()))];
    }

    public IEnumerable<(double TimeS, string Ue, Vec3 PositionM)> TruthAt(double timeS) =>
        _ues.Index().Where(ue => IsSending(ue.Item, timeS)).Select(ue => (timeS, (ue.Index + 1).ToString(CultureInfo.InvariantCulture), ue.Item.At(timeS).PositionM));

    public IEnumerable<Ray> RaysTo(Vec3 apM, double timeS)
    {
        foreach (UeSettings ue in _ues.Where(ue => IsSending(ue, timeS)))
        {
            (Vec3 position, Vec3 velocity) = ue.At(timeS);
            Vec3 dipole = new Direction(double.DegreesToRadians(ue.TiltDeg), 0).Unit;
            foreach ((int order, Ray ray) in _room.Rays(position, velocity, dipole, apM).Index())
                yield return order == 0 ? ray with { Field = Shadow(position, apM, timeS) * ray.Field } : ray;
            foreach ((Vec3 scatterer, Complex[] matrix) in _scatterers)
                yield return Scatter(position, velocity, dipole, scatterer, matrix, apM);
        }
    }

    private static bool IsSending(UeSettings ue, double timeS) => timeS >= ue.StartS && !(timeS >= ue.EndS);

    private static UeSettings Tour(Area area) =>
        new() { WaypointsM = [area.At(new(0.2, 0.3, 0.35)), area.At(new(0.4, 0.7, 0.4)), area.At(new(0.6, 0.3, 0.45)), area.At(new(0.8, 0.7, 0.35))] };

    private static Area RoomOf(SimulatorSettings settings, Site site)
    {
        double Low(int axis) => Math.Min(site.Area.MinM[axis] - site.Area.FixedAxes[axis], site.Aps.Min(ap => ap.PositionM[axis]) - WallClearanceM);
        double High(int axis) => Math.Max(site.Area.MaxM[axis] + site.Area.FixedAxes[axis], site.Aps.Max(ap => ap.PositionM[axis]) + WallClearanceM);
        return new(settings.RoomMinM ?? new(Low(0), Low(1), Low(2)), settings.RoomMaxM ?? new(High(0), High(1), High(2)));
    }

    private static Ray Scatter(Vec3 ueM, Vec3 velocity, Vec3 dipole, Vec3 scattererM, Complex[] matrix, Vec3 apM)
    {
        (Vec3 outward, Vec3 outTheta, Vec3 outPhi) = Direction.Of(scattererM - ueM).Frame();
        (Vec3 heading, Vec3 inTheta, Vec3 inPhi) = Direction.Of(scattererM - apM).Frame();
        double firstM = (scattererM - ueM).Length, secondM = (scattererM - apM).Length, v = dipole.Dot(outTheta), h = dipole.Dot(outPhi);
        Field field = Field.Along(inTheta, matrix[0] * v + matrix[1] * h) + Field.Along(inPhi, matrix[2] * v + matrix[3] * h);
        return new(firstM + secondM, velocity.Dot(outward), heading, ScattererSizeM / ((firstM + 2 * ScattererSizeM) * (secondM + 2 * ScattererSizeM)) * field);
    }

    private double Shadow(Vec3 ueM, Vec3 apM, double timeS)
    {
        var floor = new Vec3(1, 1, 0);
        Vec3 line = (apM - ueM).Times(floor);
        double lossDb = 0;
        foreach (BlockerSettings blocker in _blockers)
        {
            Vec3 centre = (blocker.At(timeS).PositionM - ueM).Times(floor);
            double clearanceM = (centre - Math.Clamp(centre.Dot(line) / (line.Dot(line) + 1e-12), 0, 1) * line).Length - blocker.RadiusM;
            lossDb += blocker.LossDb * (1 - Math.Tanh(clearanceM / ShadowEdgeM)) / 2;
        }

        return Decibels.ToAmplitude(-lossDb);
    }
}
