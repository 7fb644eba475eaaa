using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>The delays at which one AP looks in snapshots of one layout: those that the area allows, unless the signal is elsewhere.</summary>
internal sealed class TapWindow
{
    private const int GuardTaps = 4;
    private const int MostTaps = 512;

    // Twice what the longest FFT of a sounder needs at that many taps.
    private const double MostTableGib = 2;

    // Under a shared clock the signal is looked for among all delays in one snapshot of this many, which costs a few
    // per cent, and in each of as many after the start and after it was found outside.
    private const int ProbeSnapshots = 16;

    private readonly DelayLocator? _locator;
    private readonly double _spanS;

    // The earliest delay that the area allows, if the clocks are shared.
    private readonly double? _startS;
    private long _snapshots;
    private long _probedUntil = ProbeSnapshots;

    public TapWindow(SnapshotLayout layout, PatternTable pattern, SageSettings settings, StageContext context, SharedTables tables)
    {
        var tones = ToneGrid.Of(layout);
        if (!tones.HasDelay)
        {
            Basis = tables.Delays(layout, pattern, 0, 1);
            return;
        }

        AccessPoint ap = context.Ap;
        Area area = context.Site.Area;
        bool isSynchronised = context.Site.Synchronisation == Synchronisation.Ue;
        double nearestS = isSynchronised ? (area.Clamp(ap.PositionM) - ap.PositionM).Length / Physics.LightSpeedMPerS : 0;
        _spanS = Math.Max(0, (settings.MaxDelayS ?? area.FarthestDistanceM(ap.PositionM) / Physics.LightSpeedMPerS) - nearestS);

        // Starts are rounded so that APs with nearly the same offset share their tables.
        double start = isSynchronised ? (nearestS + ap.DelayOffsetS + pattern.Array.MeanDelayS) / tones.TapS : 0;
        double spareTaps = layout.ToneCount - _spanS / tones.TapS;
        if (isSynchronised && spareTaps < 0)
        {
            context.Warn(
                "ranges-repeat",
                FormattableString.Invariant($"With {layout.ToneCount} tones, ranges repeat within the area: a UE more than {layout.ToneCount * tones.TapS * Physics.LightSpeedMPerS:0.#} m from an AP is misplaced. Use more tones, or a smaller area."));
        }

        int firstTap = 2 * (int)Math.Floor(start / 2 + 0.25) - (int)Math.Clamp(spareTaps / 2, 1, GuardTaps);
        double needed = Math.Min(start + _spanS / tones.TapS + GuardTaps - firstTap, layout.ToneCount);
        if (needed > MostTaps)
            throw context.BadSetting("max_delay_s", $"AP '{ap.Id}' would have to search {needed:F0} delay taps, and the most is {MostTaps}", "Check that the area is in metres, or set extraction.max_delay_s.");
        int taps = Math.Min(ComplexView.Pad((int)Math.Ceiling(needed)), layout.ToneCount);
        if (DelayBasis.BytesToMake(layout.ToneCount, taps, pattern.Terms) / (1 << 30) is > MostTableGib and double gib)
        {
            throw context.BadSetting(
                "max_delay_s",
                FormattableString.Invariant($"AP '{ap.Id}' would need {gib:0.#} GiB to search {taps} delay taps in {layout.ToneCount} tones, and the most is {MostTableGib}"),
                "Lower extraction.max_delay_s, or use fewer tones.");
        }

        Basis = tables.Delays(layout, pattern, firstTap, taps);
        _locator = new(layout);
        _startS = isSynchronised ? start * tones.TapS : null;
    }

    public DelayBasis Basis { get; }

    /// <summary>The period with which delays repeat, where that leaves them ambiguous.</summary>
    public double? PeriodS => _locator is null || _startS is not null ? null : 1 / Basis.Tones.SpacingHz;

    /// <summary>Cuts a snapshot down to the window, and returns the delay of the window's first tap.</summary>
    public double Cut(Snapshot snapshot, in ComplexView taps)
    {
        var tones = ComplexView.Of(snapshot);
        double? shiftS = _startS is { } startS ? StrayShiftS(tones, startS) : _locator?.FirstArrival(tones, _spanS).DelayS;
        Basis.ToTaps(shiftS is null ? tones : _locator!.Advanced(tones, shiftS.Value), taps);
        return (shiftS ?? 0) + Basis.FirstTap * Basis.Tones.TapS;
    }

    // How far the window must move if the clocks are not as the profile says, or null if the signal is within it.
    private double? StrayShiftS(in ComplexView tones, double startS)
    {
        long snapshot = _snapshots++;
        if (snapshot >= _probedUntil && snapshot % ProbeSnapshots != 0)
            return null;
        (double firstS, bool isClear) = _locator!.FirstArrival(tones, _spanS);
        double fromMiddleS = Math.IEEERemainder(firstS - startS - _spanS / 2, 1 / Basis.Tones.SpacingHz);

        // The locator finds the foot of a pulse, which lies up to two taps before its peak.
        if (!isClear || Math.Abs(fromMiddleS) <= _spanS / 2 + (GuardTaps - 1) * Basis.Tones.TapS)
            return null;
        _probedUntil = _snapshots + ProbeSnapshots;
        return fromMiddleS + _spanS / 2;
    }
}
