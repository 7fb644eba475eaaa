namespace DMimo.Distributed;

/// <summary>Paths on the wire. Nothing is rounded, so the central unit sees just what a lane in its own process would give it.</summary>
internal static class PathCodec
{
    // A mask says which of these follow: seven values, four parts of the weights, and nine entries of the covariance.
    private const int Weights = 7;
    private const int Covariance = 11;
    private const int Slots = 20;

    /// <summary>No less than the bytes that a set takes.</summary>
    public static int MostBytes(PathSet set) => 64 + 4 * set.Envelope.Ap.Id.Length + set.Paths.Count * (sizeof(int) + Slots * sizeof(double))
        + sizeof(float) * (set.Profile?.Powers.Length ?? 0) + 2 * (set.Likelihood?.LogValues.Length ?? 0) + AttachmentCodec.BytesIn(set);

    public static void Write(WireWriter writer, PathSet set, bool hasAttachments)
    {
        writer.Text(set.Envelope.Ap.Id).Put(set.Envelope.TimeS).List(set.Paths, Write);
        if (writer.Has(set.DelayPeriodS is not null))
            writer.Put(set.DelayPeriodS!.Value);
        if (writer.Has(set.Profile is not null))
            writer.Put(set.Profile!.FirstDelayS).Put(set.Profile.TapS).Numbers(set.Profile.Powers.Span).Put(set.Profile.ExplainedShare);
        if (writer.Has(set.Likelihood is not null))
            writer.Put(set.Likelihood!.Divisions).Numbers(set.Likelihood.LogValues);
        if (!hasAttachments)
            return;
        AttachmentCodec.Write(writer, set.Attachments);
        foreach (PathEstimate path in set.Paths)
            AttachmentCodec.Write(writer, path.Attachments);
    }

    public static PathSet Read(ref WireReader reader, long sequence, IReadOnlyDictionary<string, AccessPoint> aps, bool hasAttachments)
    {
        AccessPoint ap = aps.GetValueOrDefault(reader.Name()) ?? throw new InvalidDataException("it is of an AP that the site does not have");
        var envelope = new Envelope(ap, sequence, reader.Finite());
        PathEstimate[] paths = reader.List(ReadPath);
        var set = new PathSet(envelope, paths)
        {
            DelayPeriodS = reader.Flag() ? reader.Get<double>() : null,
            Profile = reader.Flag() ? new(reader.Get<double>(), reader.Get<double>(), reader.Numbers<float>(), reader.Get<double>()) : null,
            Likelihood = reader.Flag() ? ReadLikelihood(ref reader) : null,
            Attachments = hasAttachments ? AttachmentCodec.Read(ref reader) : Attachments.None,
        };
        for (int i = 0; hasAttachments && i < paths.Length; i++)
            paths[i] = paths[i] with { Attachments = AttachmentCodec.Read(ref reader) };
        return set;
    }

    private static bool Has(this WireWriter writer, bool isPresent)
    {
        writer.Put(isPresent);
        return isPresent;
    }

    private static void Write(WireWriter writer, PathEstimate path)
    {
        Span<double?> slots = stackalloc double?[Slots];
        ReadOnlySpan<double?> optional = [path.DelayS, path.ThetaRad, path.PhiRad, path.PowerDb, path.SnrDb, path.DopplerHz, path.DopplerStdHz,
            path.Weights?.V.Real, path.Weights?.V.Imaginary, path.Weights?.H.Real, path.Weights?.H.Imaginary];
        optional.CopyTo(slots);
        for (int i = 0; i < 9; i++)
            slots[Covariance + i] = path.Covariance[i / 3, i % 3] is var entry && BitConverter.DoubleToInt64Bits(entry) != 0 ? entry : null;
        int mask = 0;
        for (int i = 0; i < Slots; i++)
            mask |= slots[i] is null ? 0 : 1 << i;
        writer.Put(mask);
        foreach (double? slot in slots)
        {
            if (slot is { } value)
                writer.Put(value);
        }
    }

    private static PathEstimate ReadPath(ref WireReader reader)
    {
        int mask = reader.Get<int>();
        WireReader.Require(mask >>> Slots == 0, "a path has unknown values");
        Span<double> v = stackalloc double[Slots];
        for (int i = 0; i < Slots; i++)
            v[i] = (mask >> i & 1) == 0 ? 0 : reader.Get<double>();
        double? At(ReadOnlySpan<double> values, int slot) => (mask >> slot & 1) == 0 ? null : values[slot];
        ReadOnlySpan<double> w = v[Weights..], c = v[Covariance..];
        return new()
        {
            DelayS = At(v, 0),
            ThetaRad = At(v, 1),
            PhiRad = At(v, 2),
            PowerDb = At(v, 3),
            SnrDb = At(v, 4),
            DopplerHz = At(v, 5),
            DopplerStdHz = At(v, 6),
            Weights = At(v, Weights) is null ? null : (new(w[0], w[1]), new(w[2], w[3])),
            Covariance = new(new(c[0], c[1], c[2]), new(c[3], c[4], c[5]), new(c[6], c[7], c[8])),
        };
    }

    private static AngularLikelihood ReadLikelihood(ref WireReader reader)
    {
        int divisions = reader.Get<int>();
        Half[] values = reader.Numbers<Half>();
        WireReader.Require(divisions >= 2 && values.Length == (divisions + 1L) * 2 * divisions, "a likelihood does not fill its grid");
        return new(divisions, values);
    }
}
