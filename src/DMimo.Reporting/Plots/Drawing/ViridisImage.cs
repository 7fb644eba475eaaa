using System.Buffers.Binary;
using System.IO.Compression;

namespace DMimo.Reporting.Plots;

/// <summary>Embeds a grid as a PNG with a palette, which takes a byte a cell where rectangles would take fifty.</summary>
internal static class ViridisImage
{
    private const int Shades = 128;

    private static readonly uint[] CrcTable = MakeCrcTable();
    private static readonly byte[] Colours = MakeColours();

    /// <summary>Draws shares from 0 to 1, with the first row on top. Those that are not finite are transparent.</summary>
    public static void Draw(Svg svg, double[,] shares, Box box, double opacity) =>
        svg.Raw("<image").Set("x", box.Left).Set("y", box.Top).Set("width", box.Width).Set("height", box.Height).Set("opacity", opacity)
            .Raw(" preserveAspectRatio=\"none\" image-rendering=\"optimizeSpeed\" style=\"image-rendering:pixelated\" xlink:href=\"data:image/png;base64,")
            .Raw(Convert.ToBase64String(Encode(shares))).Raw("\"/>\n");

    private static byte[] Encode(double[,] shares)
    {
        int rows = shares.GetLength(0), columns = shares.GetLength(1);
        byte[] lines = new byte[rows * (columns + 1)];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                lines[row * (columns + 1) + 1 + column] = double.IsFinite(shares[row, column]) ? (byte)(1 + Math.Clamp(shares[row, column] * Shades, 0, Shades - 1)) : default;
        }

        using MemoryStream packed = new(), png = new();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            zlib.Write(lines);
        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, columns);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), rows);
        png.Write([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
        WriteChunk(png, "IHDR"u8, header);
        WriteChunk(png, "PLTE"u8, Colours);
        WriteChunk(png, "tRNS"u8, [0]);
        WriteChunk(png, "IDAT"u8, packed.ToArray());
        WriteChunk(png, "IEND"u8, []);
        return png.ToArray();
    }

    private static void WriteChunk(MemoryStream png, ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] chunk = new byte[data.Length + 12];
        BinaryPrimitives.WriteInt32BigEndian(chunk, data.Length);
        type.CopyTo(chunk.AsSpan(4));
        data.CopyTo(chunk, 8);
        uint crc = uint.MaxValue;
        for (int i = 4; i < chunk.Length - 4; i++)
            crc = CrcTable[(crc ^ chunk[i]) & 255] ^ (crc >> 8);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(chunk.Length - 4), ~crc);
        png.Write(chunk);
    }

    private static uint[] MakeCrcTable()
    {
        uint[] table = new uint[256];
        for (uint i = 0; i < table.Length; i++)
        {
            table[i] = i;
            for (int bit = 0; bit < 8; bit++)
                table[i] = (table[i] >> 1) ^ (table[i] & 1) * 0xedb88320;
        }

        return table;
    }

    private static byte[] MakeColours()
    {
        byte[] colours = new byte[3 * (Shades + 1)];
        for (int i = 0; i < colours.Length; i++)
            colours[i] = i < 3 ? byte.MaxValue : (byte)(Palette.Viridis((i / 3 - 0.5) / Shades) >> (16 - 8 * (i % 3)));
        return colours;
    }
}
