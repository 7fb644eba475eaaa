using DMimo.Formats.Text;

namespace DMimo.Plugins.ArrayFiles;

/// <summary>The tones that are kept, in rising order, each with its index in the file or, for delay taps, its FFT bin.</summary>
internal sealed record KeptTones(double[] FrequenciesHz, int[] Indices);

/// <summary>Works out from the profile which frequency each index of the tone axis has, and which are left out.</summary>
internal sealed class ToneRules
{
    private readonly ArrayFileSettings _settings;
    private readonly StageContext _context;
    private readonly double _carrierHz;
    private readonly Dictionary<int, SnapshotLayout> _layouts = [];

    public ToneRules(ArrayFileSettings settings, StageContext context, double carrierHz, bool isDelay)
    {
        (_settings, _context, _carrierHz) = (settings, context, carrierHz);
        bool isListed = (settings.FrequenciesHz ?? (object?)settings.FrequencyVariable) is not null, isEven = (settings.ToneSpacingHz ?? settings.SampleRateHz) is not null;
        if ((settings.ToneSpacingHz, settings.SampleRateHz) is (not null, not null) || (settings.FrequenciesHz, settings.FrequencyVariable) is (not null, not null))
            throw context.BadSetting("axes", "the tones are given twice", "Keep one of tone_spacing_hz and sample_rate_hz, and one of frequencies_hz and frequency_variable.");
        if (isDelay && (isListed || !isEven))
            throw context.BadSetting("axes", "a delay axis needs the rate of its taps, and no frequencies", "Give sample_rate_hz.");
        if (!isListed && !isEven && settings.Axes.Any(axis => Axis.Plain(axis) == Axis.Tone))
            throw context.BadSetting("axes", "the frequencies of the tones are not given", "Add tone_spacing_hz, sample_rate_hz, frequencies_hz or frequency_variable.");
        if (!isDelay && settings.FirstDelayS != 0)
            throw context.BadSetting("first_delay_s", "there is no delay axis", "For a delay in the receiver, use the AP's delay_offset_s.");
        if ((settings.FrequenciesHz?.Count ?? (isEven ? settings.Tones : isListed ? null : 1)) is { } length)
            Described = Keep(length, null, null, isDelay: false, (problem, cure) => context.BadSetting(settings.FrequenciesHz is null ? "tones" : "frequencies_hz", problem, cure));
    }

    /// <summary>The tones as far as the profile alone tells.</summary>
    public KeptTones? Described { get; }

    /// <summary>One instance for like snapshots, because stages key their tables on it.</summary>
    public SnapshotLayout LayoutOf(AccessPoint ap, KeptTones tones)
    {
        int ports = ap.Array!.PortCount;
        lock (_layouts)
        {
            if (_layouts.TryGetValue(ports, out SnapshotLayout? known) && known.FrequenciesHz.SequenceEqual(tones.FrequenciesHz))
                return known;
            return _layouts[ports] = new(ports, tones.FrequenciesHz)
            {
                PortTimesS = _settings.SlotPeriodS > 0 ? [.. Enumerable.Range(0, ports).Select(port => port * _settings.SlotPeriodS)] : null,
                IsPhaseCoherent = _settings.PhaseCoherent,
            };
        }
    }

    /// <param name="length">The length of the tone or delay axis.</param>
    /// <param name="stored">The file's frequencies, in the profile's unit.</param>
    /// <param name="mask">The file's mask.</param>
    /// <param name="isDelay">Whether to give FFT bins as the indices.</param>
    /// <param name="error">Makes an error from a problem and its cure.</param>
    public KeptTones Keep(int length, double[]? stored, double[]? mask, bool isDelay, Func<string, string, InputException> error)
    {
        double spacingHz = _settings.ToneSpacingHz ?? _settings.SampleRateHz / length ?? 0;
        int Bin(int index) => _settings.ToneOrder == ToneOrder.Rising ? index - length / 2 : index < (length + 1) / 2 ? index : index - length;
        double[] frequenciesHz = (stored?.Select(value => value * Math.Pow(1000, (int)_settings.FrequencyUnit)) ?? _settings.FrequenciesHz) is { } listed
            ? Absolute([.. listed], error)
            : [.. Enumerable.Range(0, length).Select(index => _carrierHz + Bin(index) * spacingHz)];
        if (_settings.MaskedTones.Append(-1).Max() >= length)
            throw _context.BadSetting("masked_tones", $"there is no tone {_settings.MaskedTones.Max()} among {length}", "Count the tones from 0.");
        if (_settings.UsedTones > length)
            throw _context.BadSetting("used_tones", $"there are only {length} tones", "Lower used_tones, or check the order of axes.");

        int used = _settings.UsedTones ?? length;
        HashSet<int> masked = [.. _settings.MaskedTones];
        int[] kept = [.. Enumerable.Range(0, length).OrderBy(index => frequenciesHz[index]).Skip(length / 2 - used / 2).Take(used).Where(index => !masked.Contains(index) && mask?[index] is not 0)];
        double[] keptHz = [.. kept.Select(index => frequenciesHz[index])];
        return kept.Length == 0 ? throw error("every tone is masked", "A mask is non-zero for the tones to keep.")
            : keptHz[0] <= 0 ? throw error("the band reaches below 0 Hz", "Give carrier_hz and the spacing both in hertz.")
            : keptHz.Distinct().Count() < kept.Length ? throw error("two tones have the same frequency", "Give each its own, in double precision, or mask one.")
            : new(keptHz, isDelay ? [.. kept.Select(Bin)] : kept);
    }

    private double[] Absolute(double[] valuesHz, Func<string, string, InputException> error)
    {
        const double NarrowestBandHz = 1e4;
        if (valuesHz.Length == 0 || !valuesHz.All(double.IsFinite))
            throw error("the frequencies are not all numbers", "Give one for each tone.");
        (double low, double high) = (valuesHz.Min(), valuesHz.Max());
        if (_carrierHz >= 0.9 * low && _carrierHz <= 1.1 * high)
            return valuesHz;
        if (low <= 0 && high >= 0 && (high - low >= NarrowestBandHz || valuesHz is [0]))
            return [.. valuesHz.Select(offsetHz => _carrierHz + offsetHz)];
        string cure = low > 0 && Units.FrequencyUnitNear(high, _carrierHz) is { } unit ? $"They look like {unit}; give hertz, or set frequency_unit: {unit.ToLowerInvariant()} for a variable."
            : low <= 0 ? "They look like MHz or numbers of bins; give offsets in hertz, or set frequency_unit for a variable."
            : "Correct carrier_hz, or give frequencies in hertz that lie around it or around 0.";
        throw error(FormattableString.Invariant($"the frequencies run from {low:G6} to {high:G6} Hz, and carrier_hz is {_carrierHz:G6}"), cure);
    }
}
