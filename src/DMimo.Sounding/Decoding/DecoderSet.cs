namespace DMimo.Sounding;

/// <summary>Gives raw snapshots their decoders, in the same way for a live run and for its replay.</summary>
internal sealed class DecoderSet(Func<AccessPoint, SampleFormat, ISnapshotDecoder> create, WarningHandler warn)
{
    private readonly Dictionary<int, (SampleFormat Format, ISnapshotDecoder Decoder)> _current = [];

    /// <summary>A calibration holds for one carrier, so an AP is left out while it is tuned to another.</summary>
    public bool KeepsToFirstCarrier { get; init; }

    /// <summary>Whether the snapshots are of a cable, and will be averaged.</summary>
    public bool IsCalibration { get; init; }

    /// <summary>The inputs that can be used. The others are disposed of.</summary>
    public List<ApInput> Admit(IEnumerable<RawInput> inputs)
    {
        var admitted = new List<ApInput>();
        foreach (RawInput input in inputs)
        {
            if ((input.Decoder = DecoderOf(input.Envelope.Ap, input.Format)) is null)
                input.Dispose();
            else
                admitted.Add(input);
        }

        return admitted;
    }

    private ISnapshotDecoder? DecoderOf(AccessPoint ap, SampleFormat format)
    {
        if (_current.TryGetValue(ap.Index, out (SampleFormat Format, ISnapshotDecoder Decoder) current))
        {
            if (current.Format == format)
                return current.Decoder;
            if (KeepsToFirstCarrier || IsCalibration)
            {
                warn(
                    "calibration-stale",
                    FormattableString.Invariant($"AP '{ap.Id}' was retuned from {current.Format.CarrierHz:0.###} Hz to {format.CarrierHz:0.###} Hz, where its calibration is stale. It is left out until it is tuned back."),
                    ap);
                return null;
            }
        }

        ISnapshotDecoder decoder = create(ap, format);
        return (_current[ap.Index] = (format, IsCalibration ? new AlignedDecoder(decoder) : decoder)).Decoder;
    }
}
