using PureHDF.Filters;

namespace DMimo.Formats.Arrays.Hdf5;

/// <summary>Unpacks h5py's <c>compression="lzf"</c>: runs of literal bytes, and references back into the output.</summary>
internal sealed class LzfFilter : IH5Filter
{
    /// <summary>The parameters of the shuffle that precedes this filter in the dataset that is being read.</summary>
    public static AsyncLocal<uint[]?> Shuffle { get; } = new();

    public ushort FilterId => 32000;

    public string Name => "lzf";

    public Memory<byte> Filter(FilterInfo info)
    {
        // LZF leaves a chunk of noise as it is. PureHDF 2.2 misreads the mark that says so, and skips the filter before this one instead.
        if (info.Buffer.Length == info.ChunkSize)
            return Shuffle.Value is { } parameters ? new ShuffleFilter().Filter(info with { Parameters = parameters }) : info.Buffer;

        ReadOnlySpan<byte> packed = info.Buffer.Span;
        byte[] output = new byte[info.ChunkSize];
        int written = 0;
        for (int at = 0; at < packed.Length;)
        {
            int control = packed[at++], length = control >> 5;
            if (length == 0)
            {
                packed.Slice(at, control + 1).CopyTo(output.AsSpan(written));
                (at, written) = (at + control + 1, written + control + 1);
                continue;
            }

            length += 2 + (length == 7 ? packed[at++] : 0);
            for (int distance = ((control & 31) << 8) + packed[at++] + 1; length > 0; length--, written++)
                output[written] = output[written - distance];
        }

        return output.AsMemory(0, written);
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => throw new NotSupportedException("LZF is only read.");
}
