using System.Runtime.InteropServices;
using static DMimo.Plugins.Soapy.Native.SoapyApi;

namespace DMimo.Plugins.Soapy.Native;

/// <summary>What one read gave. A read that timed out has no samples.</summary>
internal readonly record struct Block(int Samples, long? TimeNs, bool IsOverflow);

/// <summary>A receive stream of complex floats, the one format in which full scale is 1 on every device.</summary>
internal sealed class SoapyStream : IDisposable
{
    private const int BlockSamples = 1 << 15;
    private const int TimeoutUs = 100_000;

    private readonly nint _device;
    private readonly nint _stream;
    private readonly long[][] _buffers;
    private readonly nint[] _addresses;
    private readonly long[] _interleaved;

    public unsafe SoapyStream(SoapyDevice device, int[] channels, string arguments)
    {
        // A long stands for one sample, I and Q.
        _buffers = [.. channels.Select(_ => GC.AllocateArray<long>(BlockSamples, pinned: true))];
        _addresses = [.. _buffers.Select(buffer => Marshal.UnsafeAddrOfPinnedArrayElement(buffer, 0))];
        (_device, _interleaved) = (device.Handle, new long[channels.Length * BlockSamples]);
        Kwargs args = SoapySDRKwargs_fromString(arguments);
        _stream = SoapySDRDevice_setupStream(_device, Receive, "CF32", [.. channels.Select(channel => (nuint)channel)], (nuint)channels.Length, &args);
        SoapySDRKwargs_clear(&args);
        if (_stream == 0)
            throw SoapyDevice.Failure(NotSupported, "opening the stream");
    }

    public void Start() => SoapyDevice.Check(SoapySDRDevice_activateStream(_device, _stream, 0, 0, 0), "starting the stream");

    /// <summary>Starts at a time of the device's clock, or returns false if the driver cannot.</summary>
    public bool TryStartAt(long timeNs) => SoapySDRDevice_activateStream(_device, _stream, HasTime, timeNs, 0) switch
    {
        0 => true,
        NotSupported => false,
        int status => throw SoapyDevice.Failure(status, "starting the stream"),
    };

    public Block Read()
    {
        int flags = 0;
        long timeNs = 0;
        return SoapySDRDevice_readStream(_device, _stream, _addresses, BlockSamples, ref flags, ref timeNs, new(TimeoutUs)) switch
        {
            >= 0 and int count => new(count, (flags & HasTime) != 0 ? timeNs : null, IsOverflow: (flags & EndAbrupt) != 0),
            Overflow or Corruption => new(0, null, IsOverflow: true),
            SoapyApi.Timeout => default,
            int status => throw SoapyDevice.Failure(status, "reading"),
        };
    }

    /// <summary>The last read's samples of some of the stream's channels, interleaved.</summary>
    public ReadOnlySpan<byte> Interleave(int first, int channels, int samples)
    {
        for (int channel = 0; channel < channels; channel++)
        {
            long[] buffer = _buffers[first + channel];
            for (int sample = 0; sample < samples; sample++)
                _interleaved[sample * channels + channel] = buffer[sample];
        }

        return MemoryMarshal.AsBytes(_interleaved.AsSpan(0, channels * samples));
    }

    public void Dispose()
    {
        _ = SoapySDRDevice_deactivateStream(_device, _stream, 0, 0);
        _ = SoapySDRDevice_closeStream(_device, _stream);
    }
}
