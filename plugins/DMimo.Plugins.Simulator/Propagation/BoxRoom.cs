using System.Numerics;

namespace DMimo.Plugins.Simulator;

/// <summary>The image method in a box. Mirroring the room tiles space, and a straight line from a tile crosses one wall for each bounce.</summary>
internal sealed class BoxRoom(Area box, Complex permittivity, int mostReflections)
{
    private readonly int[][] _tiles = [..
        from x in Enumerable.Range(-mostReflections, 2 * mostReflections + 1)
        from y in Enumerable.Range(-mostReflections, 2 * mostReflections + 1)
        from z in Enumerable.Range(-mostReflections, 2 * mostReflections + 1)
        let bounces = Math.Abs(x) + Math.Abs(y) + Math.Abs(z)
        where bounces <= mostReflections
        orderby bounces
        select new[] { x, y, z }];

    public Area Box => box;

    /// <summary>The line of sight, then the reflections.</summary>
    public IEnumerable<Ray> Rays(Vec3 ueM, Vec3 velocityMPerS, Vec3 dipole, Vec3 apM) => _tiles.Select(tile => Trace(tile, ueM - box.MinM, velocityMPerS, dipole, apM - box.MinM));

    private Ray Trace(int[] tile, Vec3 ue, Vec3 velocity, Vec3 dipole, Vec3 ap)
    {
        Vec3 size = box.SizeM, flips = new(1 - 2 * (tile[0] & 1), 1 - 2 * (tile[1] & 1), 1 - 2 * (tile[2] & 1));
        Vec3 image = flips.Times(ue) + size.Times(new(tile[0] + (tile[0] & 1), tile[1] + (tile[1] & 1), tile[2] + (tile[2] & 1))), line = ap - image;
        double lengthM = Math.Max(line.Length, 1e-3);
        Vec3 travel = flips.Times(line / lengthM);
        double closingSpeed = velocity.Dot(travel);
        Field field = Field.OfDipole(dipole, travel);
        IEnumerable<int> axesInOrder =
            from axis in Enumerable.Range(0, 3)
            from wall in Enumerable.Range(Math.Min(tile[axis], 0) + 1, Math.Abs(tile[axis]))
            orderby (wall * size[axis] - image[axis]) / line[axis]
            select axis;
        foreach (int axis in axesInOrder)
            (field, travel) = Reflect(field, travel, Vec3.Axis(axis));
        return new(lengthM, closingSpeed, -line / lengthM, 1 / lengthM * field);
    }

    // Fresnel's coefficients, across and within the plane of incidence.
    private (Field Field, Vec3 Travel) Reflect(Field field, Vec3 travel, Vec3 normal)
    {
        Vec3 onward = travel - 2 * travel.Dot(normal) * normal, across = travel.Cross(normal);
        across = across.Length > 1e-9 ? across.Normalised() : new(normal.Z, normal.X, normal.Y);
        double cosine = Math.Abs(travel.Dot(normal));
        Complex inside = Complex.Sqrt(permittivity - (1 - cosine * cosine)) + 1e-12;
        Complex te = (cosine - inside) / (cosine + inside), tm = (permittivity * cosine - inside) / (permittivity * cosine + inside);
        return (Field.Along(across, te * field.Component(across)) + Field.Along(across.Cross(onward), tm * field.Component(across.Cross(travel))), onward);
    }
}
