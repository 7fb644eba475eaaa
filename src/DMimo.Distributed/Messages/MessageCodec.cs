namespace DMimo.Distributed;

/// <summary>A message is "DM", the version, its kind, the session, the node's key, and then its own fields in their order.</summary>
internal sealed class MessageCodec(Site site)
{
    public const byte Version = 1;

    /// <summary>That of a report with attachments. All else stays at the first, so that releases can be mixed.</summary>
    public const byte AttachmentVersion = 2;

    private const short Magic = 'D' | 'M' << 8;

    private readonly Dictionary<string, AccessPoint> _aps = site.Aps.ToDictionary(ap => ap.Id, StringComparer.OrdinalIgnoreCase);

    private enum Kind : byte
    {
        Knock = 1,
        RollCall,
        Hello,
        Welcome,
        Refusal,
        Offer,
        Orders,
        Resend,
        Choice,
        Report,
        Note,
        Done,
        Bye,
    }

    public static ReadOnlyMemory<byte> Encode(Message message)
    {
        bool hasAttachments = message is Report report && report.Sets.Any(AttachmentCodec.AreIn);
        byte version = hasAttachments ? AttachmentVersion : Version;
        WireWriter Start(Kind kind) => new WireWriter().Put(Magic).Put(version).Put(kind).Put(message.Session).Put(message.NodeKey);
        return (message switch
        {
            Knock => Start(Kind.Knock),
            RollCall => Start(Kind.RollCall),
            Hello m => Start(Kind.Hello).List(m.Aps, (w, id) => w.Text(id)).List(m.Facts, (w, fact) => w.Text(fact.Key).Numbers<double>(fact.Values))
                .Put(m.Timing.IsLive).Put(m.Timing.RateHz).Time(m.Timing.RateHz > 0 ? m.Timing.Sampled : DateTimeOffset.UnixEpoch),
            Welcome m => Start(Kind.Welcome).Numbers<int>([.. m.Indices]).Put(m.FirstWanted).Time(m.Epoch).Put(m.Deadline.Ticks),
            Refusal m => Start(Kind.Refusal).Text(m.Problem).Text(m.Cure),
            Offer m => Start(Kind.Offer).Put(m.NextOrder).Put(m.First).List(m.Steps, (w, step) => w.Put(step.Sequence).Put(step.TimeS).Put(step.Progress ?? double.NaN)).Put(m.IsLast).Put(m.IsIdle),
            Orders m => Start(Kind.Orders).Put(m.First).List(m.Items, (w, order) => w.Put(order.Sequence).Put(order.TimeS).Numbers(order.Active.Bits)),
            Resend m => Start(Kind.Resend).Put(m.Sequence),
            Choice m => Start(Kind.Choice).Put(m.Sequence).Numbers(m.Active.Bits),
            Report m => Start(Kind.Report).Put(m.Sequence).Put(m.TimeS).Time(m.Sampled)
                .List(m.Sets, (w, set) => PathCodec.Write(w, set, hasAttachments)).Put(m.Part).Put(m.Parts)
                .Put((int)m.Work.Extracted).Put(m.Work.SourceS).Put(m.Work.CalibrationS).Put(m.Work.ExtractionS),
            Note m => Start(Kind.Note).Text(NoteText.Of(m.Warning)),
            Done m => Start(Kind.Done).Put(m.HasFailed),
            Bye => Start(Kind.Bye),
            _ => throw new ArgumentOutOfRangeException(nameof(message)),
        }).Written;
    }

    /// <exception cref="InvalidDataException">The bytes are no message of this version. Its text says why, as a clause.</exception>
    public Message Decode(ReadOnlySpan<byte> bytes)
    {
        var reader = new WireReader(bytes);
        WireReader.Require(reader.Get<short>() == Magic, "it is not from dmimo");
        byte version = reader.Get<byte>();
        if (version is not (Version or AttachmentVersion))
            throw new InvalidDataException($"it is of version {version}, and this dmimo speaks versions {Version} and {AttachmentVersion}");
        (Kind kind, long session, long nodeKey) = (reader.Get<Kind>(), reader.Get<long>(), reader.Get<long>());
        Message message = ReadFields(kind, version, ref reader);
        WireReader.Require(reader.IsAtEnd, "it is too long");
        return message with { Session = session, NodeKey = nodeKey };
    }

    private static StepStamp ReadStamp(ref WireReader r) => new(r.Ordinal(), r.Finite(), r.Get<double>() is >= 0 and <= 1 and var share ? share : null);

    private Message ReadFields(Kind kind, byte version, ref WireReader r) => kind switch
    {
        Kind.Knock => new Knock(),
        Kind.RollCall => new RollCall(),
        Kind.Hello => new Hello(r.List((ref r) => r.Name()), r.List((ref r) => new SiteFact(r.Text(), r.Numbers<double>())), new(r.Flag(), r.Finite(), r.Time())) is { Aps.Count: > 0, Timing.RateHz: 0 or (>= 1e-3 and <= 1e9) } hello
            ? hello
            : throw new InvalidDataException("a node has no AP or no valid rate"),
        Kind.Welcome => new Welcome(r.Numbers<int>(), r.Get<long>(), r.Time(), new(r.Ordinal())),
        Kind.Refusal => new Refusal(r.Text(), r.Text()),
        Kind.Offer => new Offer(r.Ordinal(), r.Ordinal(), r.List(ReadStamp), r.Flag(), r.Flag()),
        Kind.Orders => new Orders(r.Ordinal(), r.List((ref r) => new Order(r.Ordinal(), r.Finite(), new(r.Numbers<byte>())))),
        Kind.Resend => new Resend(r.Ordinal()),
        Kind.Choice => new Choice(r.Ordinal(), new(r.Numbers<byte>())),
        Kind.Report => ReadReport(ref r, hasAttachments: version == AttachmentVersion),
        Kind.Note => new Note(NoteText.Parse(r.Name(), _aps)),
        Kind.Done => new Done(r.Flag()),
        Kind.Bye => new Bye(),
        _ => throw new InvalidDataException("its kind is unknown"),
    };

    private Report ReadReport(ref WireReader r, bool hasAttachments)
    {
        long sequence = r.Ordinal();
        var report = new Report(sequence, r.Finite(), r.Time(), r.List((ref r) => PathCodec.Read(ref r, sequence, _aps, hasAttachments)))
        {
            Part = r.Get<int>(),
            Parts = r.Get<int>(),
            Work = new(r.Get<int>(), r.Finite(), r.Finite(), r.Finite()),
        };
        WireReader.Require(report.Part >= 0 && report.Part < report.Parts && report.Parts <= _aps.Count, "a report's part is out of range");
        return report;
    }
}
