using DMimo.Formats.Text;

namespace DMimo.Formats.SigMf;

/// <summary>A stretch of samples with its own metadata. Samples count from the first in the data file, in all channels at once.</summary>
internal sealed record SigMfCapture(long FirstSample, long SampleCount, long ByteOffset, MetaSection? Metadata)
{
    public double? FrequencyHz { get; } = Metadata?.Number("core:frequency", -1e12, 1e12);

    public DateTimeOffset? Time { get; } = Metadata?.Time("core:datetime");

    /// <summary>The number of its first sample in the stream that was recorded, if that is stated.</summary>
    public long? GlobalIndex { get; } = Metadata?.Count("core:global_index");
}

/// <summary>A metadata file, checked against the size of its data. <see cref="SigMfFile.Open"/> makes it; <see cref="SampleReader"/> reads the samples.</summary>
internal sealed class SigMfRecording
{
    /// <param name="meta">The metadata file.</param>
    /// <param name="findData">Finds the data file, by its name if the metadata give one.</param>
    public SigMfRecording(FilePart meta, Func<string?, FilePart> findData)
    {
        (Name, Root) = (meta.Name, MetaSection.Load(meta));
        Global = Root.Section("global") ?? throw Root.Missing("global");
        string type = Global.Text("core:datatype") ?? throw Global.Missing("core:datatype");
        Type = SampleType.TryParse(type) ?? throw Global.Error("core:datatype", $"{Spelling.Quote(type)} is not a sample type with its byte order, such as cf32_le, ri16_be or cu8");
        Channels = (int)(Global.Count("core:num_channels", 1, SigMfLimits.Channels) ?? 1);
        SampleRateHz = Global.Number("core:sample_rate", 1e-9, 1e12);
        string? dataset = Global.Text("core:dataset");
        if (dataset is null && Global.Flag("core:metadata_only"))
            throw new InputException(Name, "this recording is marked as metadata only", "Name one that has samples.");
        if (dataset is not null && !SigMfFile.IsPlainName(dataset))
            throw Global.Error("core:dataset", "this must be the name of a file beside the metadata");
        Data = findData(dataset);
        Captures = LayOutCaptures();
    }

    /// <summary>How messages name it.</summary>
    public string Name { get; }

    public MetaSection Root { get; }

    public MetaSection Global { get; }

    public FilePart Data { get; }

    public SampleType Type { get; }

    /// <summary>The channels, which are interleaved sample by sample.</summary>
    public int Channels { get; }

    public double? SampleRateHz { get; }

    /// <summary>At least one, in order, without a gap between their samples.</summary>
    public IReadOnlyList<SigMfCapture> Captures { get; }

    public long SampleCount => Captures[^1].FirstSample + Captures[^1].SampleCount;

    /// <summary>The bytes of one sample of every channel.</summary>
    public int RowBytes => Channels * Type.Bytes;

    /// <summary>Whether <c>dmimo capture</c> wrote it.</summary>
    public bool IsCaptured => Global.Count("dmimo:version") is not null;

    private List<SigMfCapture> LayOutCaptures()
    {
        const string Start = "core:sample_start";
        List<(long First, MetaSection? Metadata)> starts = [.. Root.Sections("captures").Select(capture => (capture.Count(Start) ?? throw capture.Missing(Start), (MetaSection?)capture))];

        // The specification counts from core:offset, yet some writers count from the file's first sample.
        long origin = Global.Count("core:offset") is { } offset && starts.Count > 0 && starts[0].First >= offset ? offset : 0;
        if (starts.Count == 0 || starts[0].First > origin)
            starts.Insert(0, (origin, null));
        long end = Data.Length - (Global.Count("core:trailing_bytes") ?? 0), at = 0;
        var captures = new List<SigMfCapture>(starts.Count);
        for (int i = 0; i < starts.Count; i++)
        {
            long header = starts[i].Metadata?.Count("core:header_bytes") ?? 0;
            long? stated = i + 1 < starts.Count ? starts[i + 1].First - starts[i].First : null;
            if (stated < 0)
                throw starts[i + 1].Metadata!.Error(Start, "the captures are not in rising order");
            long held = header <= end - at ? (end - at - header) / RowBytes : -1;

            // What a power cut left of a captured campaign is still worth having.
            if (held < 0 || (stated > held && !IsCaptured))
                throw new InputException(Data.Name, $"the metadata promise more than the {Data.Length} bytes that it holds", "Copy the file again; it may be cut short.");
            captures.Add(new(starts[i].First - origin, Math.Min(stated ?? held, held), at + header, starts[i].Metadata));
            at += header + captures[^1].SampleCount * RowBytes;
            if (stated > held)
                break;
        }

        return captures;
    }
}
