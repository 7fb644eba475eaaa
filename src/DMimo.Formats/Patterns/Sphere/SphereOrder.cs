using System.Numerics;

namespace DMimo.Formats.Patterns.Sphere;

/// <summary>Puts a field's directions in order, each once: θ rising within 0 to 180°, and φ rising within 0 to 360°.</summary>
internal static class SphereOrder
{
    private const double TurnRad = Math.Tau + 0.01;

    public static double Rounded(double degrees) => Math.Round(degrees, 3) + 0.0;

    public static double Azimuth(double degrees) => Rounded((Rounded(degrees) % 360 + 360) % 360);

    /// <summary>Refuses angles that can only be radians, and a polar angle that can only be an elevation.</summary>
    public static void CheckUnits(string path, (double Least, double Most) thetaDeg, (double Least, double Most) phiDeg)
    {
        string Range(string name, (double Least, double Most) range) => FormattableString.Invariant($"{name} runs from {range.Least:G6} to {range.Most:G6}");
        foreach ((string name, (double least, double most)) in new[] { ("theta_deg", thetaDeg), ("phi_deg", phiDeg) })
        {
            if (!(least >= -720 && most <= 720))
                throw new InputException(path, Range(name, (least, most)), "Give angles in degrees, within two turns.");
            if (most > least && most - least <= TurnRad)
                throw new InputException(path, Range(name, (least, most)), "These look like radians; give degrees, or end the name of the column or variable in _rad.");
        }

        // Cuts through the pole have a negative θ too, but need only half the azimuths.
        if (thetaDeg is { Least: < 0 and >= -90.01, Most: <= 90.01 } && phiDeg.Most - phiDeg.Least > 180.01)
            throw new InputException(path, Range("theta_deg", thetaDeg), "This looks like an elevation; give the polar angle, 90° minus the elevation, or name the column or variable elevation_deg.");
    }

    public static FarField Apply(FarField field)
    {
        CheckUnits(field.Path, (field.ThetasDeg.Min(), field.ThetasDeg.Max()), (field.PhisDeg.Min(), field.PhisDeg.Max()));

        // Past a pole, (−θ, φ) is the direction (θ, φ + 180°) with both unit vectors reversed. A pole lies on both sides.
        double[] signedDeg = [.. field.ThetasDeg.Select(theta => Rounded(Math.IEEERemainder(theta, 360))).Select(theta => theta == -180 ? 180 : theta)];
        bool crossesPole = signedDeg.Any(theta => theta < 0);
        double[] thetasDeg = [.. signedDeg.Select(Math.Abs).Distinct().Order()];
        double[] phisDeg = [.. field.PhisDeg.Concat(crossesPole ? field.PhisDeg.Select(phi => phi + 180) : []).Select(Azimuth).Distinct().Order()];
        if (thetasDeg.Length < 3 || phisDeg.Length < 2)
            throw new InputException(field.Path, $"there are only {thetasDeg.Length} polar angles and {phisDeg.Length} azimuths", "A single cut is not enough; export the pattern over a sphere or a part of one.");
        if (thetasDeg.SequenceEqual(field.ThetasDeg) && phisDeg.SequenceEqual(field.PhisDeg))
            return field;

        var ordered = field with { ThetasDeg = thetasDeg, PhisDeg = phisDeg, Values = new Complex[thetasDeg.Length * phisDeg.Length * field.Width] };
        bool[] isFilled = new bool[thetasDeg.Length * phisDeg.Length];
        foreach (int sign in crossesPole ? [1, -1] : new[] { 1 })
        {
            // Of a doubled seam the lower azimuth counts, whatever the order in the file.
            (int From, int To)[] columns = [.. field.PhisDeg.Index().OrderBy(phi => phi.Item).Select(phi => (phi.Index, Array.BinarySearch(phisDeg, Azimuth(phi.Item + (sign < 0 ? 180 : 0)))))];
            foreach ((int from, double theta) in signedDeg.Index().Where(theta => theta.Item is 0 or 180 || Math.Sign(theta.Item) == sign))
            {
                int to = Array.BinarySearch(thetasDeg, Math.Abs(theta));
                foreach ((int From, int To) column in columns.Where(column => !isFilled[to * phisDeg.Length + column.To]))
                {
                    Dsp.ComplexMath.AddScaled(ordered.At(to, column.To), sign, field.At(from, column.From));
                    isFilled[to * phisDeg.Length + column.To] = true;
                }
            }
        }

        return Array.IndexOf(isFilled, false) is >= 0 and int gap
            ? throw new InputException(field.Path, FormattableString.Invariant($"there is no sample at θ = {thetasDeg[gap / phisDeg.Length]}°, φ = {phisDeg[gap % phisDeg.Length]}°"), "Cuts through a pole must reach equally far on both sides of it.")
            : ordered;
    }
}
