namespace DMimo.Formats.Arrays;

/// <summary>An array whose values follow each other in its file, compressed or not.</summary>
internal abstract class FlatArray(string path, string name, long[] shape, bool isColumnMajor, NumberType type, bool isComplex)
    : NumericArray(path, name, shape, isColumnMajor, type, isComplex)
{
    /// <summary>The bytes of a block, from values of <paramref name="valueBytes"/> each that begin at <paramref name="first"/>.</summary>
    protected byte[] ReadBytes(ByteSource bytes, long first, int valueBytes, (int Axis, long Start, int Count, int Values, int Stride) block)
    {
        long length = block.Axis < 0 ? 1 : Shape[block.Axis], indexBytes = (long)block.Stride * valueBytes;
        byte[] read = bytes.ReadRuns(first + block.Start * indexBytes, (int)(block.Count * indexBytes), length * indexBytes, block.Values / (block.Count * block.Stride));
        if (block.Start + block.Count == length)
            bytes.CheckEnd();
        return read;
    }
}
