using System.Numerics;

namespace DMimo.Testing;

internal enum Input
{
    Ordinary,
    Empty,
    Nan,
}

/// <summary>A scene's records as they are, emptied, or with NaN in them.</summary>
internal static class Inputs
{
    private static readonly Vec3 NanVector = new(double.NaN, double.NaN, double.NaN);
    private static readonly PositionEstimate NanPosition = new(NanVector, new(NanVector, NanVector, NanVector));

    public static Snapshot CopyOf(Snapshot original, Input input)
    {
        var copy = new Snapshot(original.Envelope, original.Layout);
        if (input != Input.Empty)
            original.Parts.CopyTo(copy.Parts);
        if (input == Input.Nan)
            copy[0, original.Layout.ToneCount / 2] = Complex.NaN;
        return copy;
    }

    /// <summary>Empty steps alternate between APs that saw nothing and no APs at all. NaN strikes the first AP, and every proxy and track.</summary>
    public static StepResult Of(StepResult step, Input input) => input switch
    {
        Input.Empty => step with { Reports = step.Sequence % 2 == 0 ? [.. step.Reports.Select(report => new ApReport(new(report.Paths.Envelope, []), []))] : [], Proxies = [], Tracks = [] },
        Input.Nan => step with
        {
            Reports = [.. step.Reports.Take(1).Select(WithNan), .. step.Reports.Skip(1)],
            Proxies = [.. step.Proxies.Select(proxy => proxy with { Position = NanPosition })],
            Tracks = [.. step.Tracks.Select(track => track with { Position = NanPosition, VelocityMPerS = NanVector })],
        },
        _ => step,
    };

    private static ApReport WithNan(ApReport report) => new(
        new(report.Paths.Envelope, [.. report.Paths.Paths.Select(WithNan)]),
        [.. report.Measurements.Select(measurement => measurement with
        {
            Path = WithNan(measurement.Path),
            Range = measurement.Range is { } range ? range with { ValueM = double.NaN } : null,
            Angles = [.. measurement.Angles.Select(angle => angle with { Cosine = double.NaN })],
            Heading = measurement.Heading is null ? null : NanVector,
            Position = measurement.Position is null ? null : NanPosition,
        })]);

    private static PathEstimate WithNan(PathEstimate path) => path with { DelayS = path.DelayS * double.NaN, ThetaRad = path.ThetaRad * double.NaN, PhiRad = path.PhiRad * double.NaN };
}
