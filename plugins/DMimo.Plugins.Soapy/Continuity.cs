using DMimo.Plugins.Soapy.Native;

namespace DMimo.Plugins.Soapy;

/// <summary>
/// Tells whether a stream's samples still follow each other. A jump of the time stamps gives a gap's exact length. An overflow
/// that no jump accounts for has lost the stream's position: that driver has no time stamps, or only counts what it delivers.
/// </summary>
/// <param name="sampleRateHz">The rate that the device set.</param>
/// <param name="overflowDelayS">How long after its gap an overflow may be reported.</param>
/// <param name="startNs">When the stream was told to start, if it was.</param>
internal sealed class Continuity(double sampleRateHz, double overflowDelayS, long? startNs)
{
    // More reads than the pieces of one packet, which a driver may all give the packet's stamp.
    private const int MostRepeats = 16;

    private long? _stampNs = startNs;
    private long? _lastReadNs;
    private long _repeats;
    private long _sinceStamp;
    private long? _sinceUnreportedGap;
    private bool _owesGap;
    private bool _hasSamples;

    /// <summary>Whether every read brings the same time stamp, as from a bladeRF with two channels.</summary>
    public bool StampsStandStill => _repeats > MostRepeats;

    /// <summary>The samples that are missing just before a block, or null if that can no longer be known.</summary>
    public long? GapBefore(Block block)
    {
        long? gap = block.Samples > 0 ? Measure(WithoutRepeatedStamp(block)) : 0;
        if (block.IsOverflow)
        {
            _owesGap |= !(_sinceUnreportedGap <= overflowDelayS * sampleRateHz);
            _sinceUnreportedGap = null;
        }

        return gap;
    }

    // A stamp that has not moved says nothing about its block.
    private Block WithoutRepeatedStamp(Block block)
    {
        _repeats = block.TimeNs is not null && block.TimeNs == _lastReadNs ? _repeats + 1 : 0;
        _lastReadNs = block.TimeNs;
        return _repeats > 0 ? block with { TimeNs = null } : block;
    }

    private long? Measure(Block block)
    {
        // Time stamps are whole nanoseconds.
        double lateNs = (block.TimeNs - _stampNs - _sinceStamp * 1e9 / sampleRateHz) ?? 0;
        long gap = Math.Abs(lateNs) < 1.5 ? 0 : (long)Math.Round(lateNs * sampleRateHz / 1e9);
        if (gap < 0 || (gap == 0 && _owesGap))
            return null;
        if (gap > 0 && !_owesGap && _hasSamples)
            _sinceUnreportedGap = 0;
        (_stampNs, _sinceStamp) = block.TimeNs is null ? (_stampNs, _sinceStamp + block.Samples) : (block.TimeNs, block.Samples);
        (_owesGap, _hasSamples, _sinceUnreportedGap) = (false, true, _sinceUnreportedGap + block.Samples);
        return gap;
    }
}
