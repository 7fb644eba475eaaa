using DMimo.Dsp;
using DMimo.Formats.Tables;
using DMimo.Geometry;
using DMimo.Host;

namespace DMimo.Studies;

/// <summary>One corrected quantity of one AP, in the unit that ends its name.</summary>
internal sealed record Correction(string Ap, string Quantity, double Value, double Deviation, bool IsDetermined);

/// <summary>Writes a calibration as a new profile and as calibration.csv.</summary>
internal static class CalibrationFiles
{
    // The data must take at least this much off the survey's own deviation.
    private const double DeterminedShare = 0.7;

    private static readonly (string Name, double Unit)[] Quantities =
    [
        ("delay_offset_ns", 1e9 / Physics.LightSpeedMPerS), ("x_m", 1), ("y_m", 1), ("z_m", 1),
        ("turn_x_deg", 180 / Math.PI), ("turn_y_deg", 180 / Math.PI), ("turn_z_deg", 180 / Math.PI),
    ];

    public static IEnumerable<Correction> PoseOf(ApCalibration result) => result.Parameters.Zip(Quantities, (parameter, quantity) => new Correction(
        result.Ap.Id, quantity.Name, quantity.Unit * parameter.Correction, quantity.Unit * parameter.Deviation, parameter.Deviation < DeterminedShare * parameter.PriorDeviation));

    public static void Save(Profile profile, IReadOnlyList<ApCalibration> results, string staging, string folder)
    {
        using (var table = new TableWriter(Path.Combine(staging, "calibration.csv"), "ap", "quantity", "correction", "std", "determined"))
        {
            foreach (Correction row in results.SelectMany(result => PoseOf(result).Concat(PortsOf(result))))
                table.Text(row.Ap).Text(row.Quantity).Number(row.Value, "G5").Number(row.Deviation, "G3").Text(row.IsDetermined ? "true" : "false").EndRow();
        }

        var aps = (Sequence)profile.Draft.Root["aps"]!;
        Profile calibrated = profile.Draft.With("aps", aps with { Items = [.. aps.Items.Zip(results, (ap, result) => Corrected((Mapping)ap, result))] }).Resolve();
        calibrated.Save(Path.Combine(staging, "profile.yaml"), "Calibrated by dmimo calibrate. calibration.csv has each correction and its uncertainty.", folder);
    }

    private static IEnumerable<Correction> PortsOf(ApCalibration result) => (result.Ports ?? []).SelectMany((port, index) =>
    {
        (double part, bool isDetermined) = (port.Deviation / Math.Sqrt(2), port.Deviation < DeterminedShare * PortGainFit.PriorDeviation);
        return new Correction[]
        {
            new(result.Ap.Id, $"port_{index}_gain_db", Decibels.FromPower(port.Gain.Power()), 2 * Decibels.FromPower(1 + part), isDetermined),
            new(result.Ap.Id, $"port_{index}_phase_deg", double.RadiansToDegrees(port.Gain.Phase), double.RadiansToDegrees(part), isDetermined),
        };
    });

    private static Mapping Corrected(Mapping ap, ApCalibration result)
    {
        var nodes = new NodeMaker(ap);
        bool HasMoved(Range parameters) => result.Parameters[parameters].Any(parameter => parameter.Correction != 0);
        ap = HasMoved(..1) ? ap.With("delay_offset_s", nodes.Number(result.Ap.DelayOffsetS, "0.#####e+0")) : ap;
        ap = HasMoved(1..4) ? ap.With("position_m", nodes.Vector(result.Ap.PositionM, "0.####")) : ap;
        ap = HasMoved(4..) ? ap.With("orientation_deg", nodes.Orientation(Rotation.ToDegrees(result.Ap.Orientation))) : ap;
        return result.Ports is not { } ports ? ap : ap
            .With("port_gains_db", nodes.Numbers(ports.Select(port => Decibels.FromPower(port.Gain.Power())), "0.##"))
            .With("port_phases_deg", nodes.Numbers(ports.Select(port => double.RadiansToDegrees(port.Gain.Phase)), "0.#"));
    }
}
