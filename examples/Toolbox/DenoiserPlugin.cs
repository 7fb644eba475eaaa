using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using DMimo;
using DMimo.Dsp;

namespace Toolbox;

[Plugin("denoiser", "Removes all that arrives later than a given delay. The tones must be evenly spaced.")]
public sealed class DenoiserPlugin : Plugin<ICalibrator, DenoiserSettings>
{
    public override ICalibrator Create(DenoiserSettings settings, StageContext context) => new Denoiser(settings);
}

public sealed class DenoiserSettings
{
    [Description("The longest delay that is kept. As much is kept before 0, where the first path's side lobes lie."), Range(1e-9, 1e-3)]
    public double MaxDelayS { get; init; } = 200e-9;
}

/// <summary>What the denoiser did to one snapshot.</summary>
public sealed record Denoising(int KeptTaps, double RemovedShare)
{
    public static AttachmentKey<Denoising> Key { get; } = new("denoiser.result");
}

internal sealed class Denoiser(DenoiserSettings settings) : ICalibrator
{
    private BatchFft? _fft;
    private ComplexMatrix? _taps;

    public bool Calibrate(Snapshot snapshot)
    {
        SnapshotLayout layout = snapshot.Layout;
        int count = layout.ToneCount;
        if (_fft?.Length != count || _taps?.Columns != layout.PortCount)
            (_fft, _taps) = (new(count), new(count, layout.PortCount));
        double tapS = (count - 1.0) / count / (layout.FrequenciesHz[^1] - layout.FrequenciesHz[0]);
        int lastTap = (int)Math.Min(settings.MaxDelayS / tapS, (count - 1) / 2);

        // The DFT of the tones has tap n in bin −n. Transforming the taps once more gives the tones back.
        ComplexView tones = ComplexView.Of(snapshot);
        double energy = Kernels.Energy(snapshot.Parts);
        _fft.Transform(tones);
        _taps.Floats.Clear();
        for (int tap = -lastTap; tap <= lastTap; tap++)
            tones.Row(_fft.RowOfBin(-tap)).CopyTo(_taps.Row((tap + count) % count));
        _fft.Transform(_taps);
        for (int tone = 0; tone < count; tone++)
        {
            int row = _fft.RowOfBin(tone);
            for (int port = 0; port < layout.PortCount; port++)
                tones[tone, port] = _taps[row, port] / count;
        }

        var result = new Denoising(2 * lastTap + 1, 1 - Kernels.Energy(snapshot.Parts) / energy);
        snapshot.Attachments = snapshot.Attachments.With(Denoising.Key, result);
        return true;
    }
}
