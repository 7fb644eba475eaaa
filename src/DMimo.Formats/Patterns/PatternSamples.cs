using System.Numerics;
using static DMimo.Formats.Patterns.Sphere.SphereOrder;

namespace DMimo.Formats.Patterns;

/// <summary>One port's field at one frequency in one direction, and the line of the file that gives it.</summary>
internal readonly record struct PatternSample(int Port, double FrequencyHz, double ThetaDeg, double PhiDeg, Complex V, Complex H, int Line);

/// <summary>Puts pattern samples, in any order, on their grid, and names whatever is missing.</summary>
internal static class PatternSamples
{
    public static FarField[] ToFields(IReadOnlyList<PatternSample> samples, string path)
    {
        if (samples.Count == 0)
            throw new InputException(path, "the pattern has no samples", "Give a row for each port, frequency and direction.");
        double[] ports = Axis(samples, sample => sample.Port), frequenciesHz = Axis(samples, sample => sample.FrequencyHz);
        double[] thetasDeg = Axis(samples, sample => Rounded(sample.ThetaDeg)), givenPhisDeg = Axis(samples, sample => sample.PhiDeg);
        CheckUnits(path, (thetasDeg[0], thetasDeg[^1]), (givenPhisDeg[0], givenPhisDeg[^1]));
        double[] phisDeg = [.. givenPhisDeg.DistinctBy(Azimuth)];
        Dictionary<double, int> columns = phisDeg.Index().ToDictionary(phi => Azimuth(phi.Item), phi => phi.Index);
        if (ports[^1] - ports[0] != ports.Length - 1)
            throw new InputException(path, $"the {ports.Length} ports are numbered from {ports[0]} to {ports[^1]}", "Number them without a gap, in the order in which they are sampled.");
        FileLimits.Check(path, ports.Length, FileLimits.Ports, "ports");
        double expected = (double)ports.Length * frequenciesHz.Length * thetasDeg.Length * phisDeg.Length;
        if (expected > samples.Count)
            Sphere.CutCheck.RefuseCrossing(samples, path);
        if (expected > 2.0 * samples.Count)
            throw new InputException(path, $"{ports.Length} ports, {frequenciesHz.Length} frequencies and {thetasDeg.Length} × {phisDeg.Length} directions need {expected} samples, and there are {samples.Count}", "Give every port the same frequencies and directions.");

        int perFrequency = ports.Length * thetasDeg.Length * phisDeg.Length;
        Complex[][] values = [.. frequenciesHz.Select(_ => new Complex[2 * perFrequency])];
        int[] origins = new int[(int)expected];
        for (int i = 0; i < samples.Count; i++)
        {
            PatternSample sample = samples[i];
            int frequency = Array.BinarySearch(frequenciesHz, sample.FrequencyHz), port = sample.Port - (int)ports[0];
            int direction = Array.BinarySearch(thetasDeg, Rounded(sample.ThetaDeg)) * phisDeg.Length + columns[Azimuth(sample.PhiDeg)];
            ref int origin = ref origins[frequency * perFrequency + direction * ports.Length + port];
            if (origin > 0 && samples[origin - 1] is var first && first.PhiDeg == sample.PhiDeg && (first.V, first.H) != (sample.V, sample.H))
                throw new InputException($"{path}, line {sample.Line}", $"line {first.Line} gives other values for the same port, frequency and direction", "Remove one of them.");

            // Of a doubled seam the lower azimuth counts, whatever the order of the rows.
            if (origin > 0 && samples[origin - 1].PhiDeg <= sample.PhiDeg)
                continue;
            origin = i + 1;
            (values[frequency][2 * direction * ports.Length + port], values[frequency][(2 * direction + 1) * ports.Length + port]) = (sample.V, sample.H);
        }

        if (Array.IndexOf(origins, 0) is >= 0 and int gap)
        {
            int direction = gap % perFrequency / ports.Length;
            string place = FormattableString.Invariant($"{frequenciesHz[gap / perFrequency]} Hz, θ = {thetasDeg[direction / phisDeg.Length]}°, φ = {phisDeg[direction % phisDeg.Length]}°");
            throw new InputException(path, $"port {ports[gap % ports.Length]} has no sample at {place}", "Give every port the same frequencies and directions, and check that the file is whole.");
        }

        return [.. frequenciesHz.Select((frequencyHz, i) => new FarField(path, frequencyHz, thetasDeg, phisDeg, values[i]))];
    }

    private static double[] Axis(IReadOnlyList<PatternSample> samples, Func<PatternSample, double> coordinate) => [.. samples.Select(coordinate).Distinct().Order()];
}
