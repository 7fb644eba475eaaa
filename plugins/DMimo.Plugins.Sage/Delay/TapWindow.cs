using DMimo.Antennas;
using DMimo.Dsp;

namespace DMimo.Plugins.Sage;

/// <summary>The delays at which one AP looks in snapshots of one layout: those that the area allows.</summary>
internal sealed class TapWindow
{
    private const int GuardTaps = 4;
    private const int MostTaps = 512;

    private readonly DelayLocator? _locator;
    private readonly double _spanS;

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
            context.Warn(FormattableString.Invariant($"With {layout.ToneCount} tones, ranges repeat within the area: a UE more than {layout.ToneCount * tones.TapS * Physics.LightSpeedMPerS:0.#} m from an AP is misplaced. Use more tones, or a smaller area."));
        int firstTap = 2 * (int)Math.Floor(start / 2 + 0.25) - (int)Math.Clamp(spareTaps / 2, 1, GuardTaps);
        double needed = Math.Min(start + _spanS / tones.TapS + GuardTaps - firstTap, layout.ToneCount);
        if (needed > MostTaps)
            throw context.BadSetting("max_delay_s", $"AP '{ap.Id}' would have to search {needed:F0} delay taps, and the most is {MostTaps}", "Check that the area is in metres, or set extraction.max_delay_s.");
        Basis = tables.Delays(layout, pattern, firstTap, Math.Min(ComplexView.Pad((int)Math.Ceiling(needed)), layout.ToneCount));
        _locator = isSynchronised ? null : new(layout);
    }

    public DelayBasis Basis { get; }

    /// <summary>The period with which delays repeat, where that leaves them ambiguous.</summary>
    public double? PeriodS => _locator is null ? null : 1 / Basis.Tones.SpacingHz;

    /// <summary>Cuts a snapshot down to the window, and returns the delay of the window's first tap.</summary>
    public double Cut(Snapshot snapshot, in ComplexView taps)
    {
        var tones = ComplexView.Of(snapshot);
        double shiftS = _locator?.FirstArrivalS(tones, _spanS) ?? 0;
        Basis.ToTaps(_locator is null ? tones : _locator.Advanced(tones, shiftS), taps);
        return shiftS + Basis.FirstTap * Basis.Tones.TapS;
    }
}
