using System.Numerics;
using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Formats.Patterns;

/// <summary>Finds where HFSS's element patterns lie in their array, and moves their phases to its origin.</summary>
internal static class ElementPositions
{
    // As for ideal ports. Millimetres that were taken for metres lie far beyond it.
    private const double MostWavelengths = 25;

    /// <summary>Each pattern file with its position, if a list gives one. A list stands for the files that it names.</summary>
    public static List<(string File, Vec3? PositionM)> Locate(IEnumerable<string> paths)
    {
        var located = new List<(string File, Vec3? PositionM)>();
        var listsByFolder = new Dictionary<string, HfssElementList[]>();
        foreach (string path in paths)
        {
            if (HfssElementList.TryRead(path) is { } list)
            {
                located.AddRange(list.Elements.Select(element => (element.File, (Vec3?)element.PositionM)));
            }
            else if (HfssElementList.IsPattern(path) && File.Exists(path))
            {
                string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
                if (!listsByFolder.TryGetValue(folder, out HfssElementList[]? lists))
                    listsByFolder[folder] = lists = HfssElementList.Near(folder);
                located.Add((path, PositionOf(path, lists)));
            }
            else
            {
                located.Add((path, null));
            }
        }

        if (located.Exists(entry => entry.PositionM?.Length > 0) && located.Find(entry => entry.PositionM is null).File is { } stray)
        {
            throw new InputException(
                stray,
                "HFSS's list of elements gives the positions of the other ports, but not of this one",
                "Add it to the list (eep.txt), or leave it out of pattern.");
        }

        return located;
    }

    /// <summary>The angular harmonics that the positions add to a field.</summary>
    public static int AddedModes(FarField field, double frequencyHz)
    {
        double wavelengths = (field.PositionsM?.Max(position => position.Length) ?? 0) * frequencyHz / Physics.LightSpeedMPerS;
        if (!(wavelengths <= MostWavelengths))
        {
            throw new InputException(
                field.Path,
                FormattableString.Invariant($"HFSS's list puts an element {wavelengths:G3} wavelengths from the origin, ")
                    + FormattableString.Invariant($"and the most is {MostWavelengths}"),
                "Give the positions in the list (eep.txt) in metres, about the array's own origin.");
        }

        // Those of exp(jkr cos α) die out a little beyond kr.
        return (int)Math.Ceiling(1.2 * Math.Tau * wavelengths);
    }

    /// <summary>Multiplies samples on the grid, in place, by exp(+jk·r) of each port's position r.</summary>
    public static void Shift(Span<Complex> values, SphereGrid grid, IReadOnlyList<Vec3> positionsM, double frequencyHz)
    {
        double wavenumber = Math.Tau * frequencyHz / Physics.LightSpeedMPerS;
        int ports = positionsM.Count;
        for (int at = 0; at < grid.ThetaCount * grid.PhiCount; at++)
        {
            (int i, int j) = Math.DivRem(at, grid.PhiCount);
            Vec3 unit = new Direction(Math.PI * i / (grid.ThetaCount - 1), grid.FirstPhiRad + Math.Tau * j / grid.PhiCount).Unit;
            for (int port = 0; port < ports; port++)
            {
                Complex shift = ComplexMath.Phasor(wavenumber * positionsM[port].Dot(unit));
                values[2 * at * ports + port] *= shift;
                values[(2 * at + 1) * ports + port] *= shift;
            }
        }
    }

    private static Vec3? PositionOf(string path, HfssElementList[] lists)
    {
        // The text and the XML of one export may be rounded differently.
        const double ToleranceM = 1e-5;
        (string List, Vec3? PositionM)[] given = [.. lists
            .Select(list => (list.Origin, PositionM: list.PositionOf(path)))
            .Where(entry => entry.PositionM is not null)];
        return given.FirstOrDefault(entry => (entry.PositionM - given[0].PositionM)?.Length > ToleranceM).List is { } other
            ? throw new InputException(
                path,
                $"{given[0].List} and {other} give it different positions",
                "Name the right list as the pattern.")
            : given.FirstOrDefault().PositionM;
    }
}
