using System.Globalization;
using System.Text;

namespace DMimo.Formats.SigMf;

/// <summary>
/// Finds where the files of a tar archive lie, so that they are read in place. It is written out here because every size in a
/// header must be checked against the archive before anything is allocated for it.
/// </summary>
internal static class TarIndex
{
    private const int Block = 512;

    public static Dictionary<string, FilePart> Read(string path)
    {
        using FileStream file = InputFile.Open(path);
        InputException Damaged(string problem) => new(path, problem, "A SigMF archive is an uncompressed tar file. Copy it again, or unpack it and name the .sigmf-meta file.");
        var members = new Dictionary<string, FilePart>();
        byte[] header = new byte[Block];
        (string? Name, long? Size) extended = default;
        for (int count = 0; file.ReadAtLeast(header, Block, throwOnEndOfStream: false) == Block && header.AsSpan().ContainsAnyExcept((byte)0); count++)
        {
            if (count == SigMfLimits.ArchiveEntries)
                throw Damaged($"the archive has more than {SigMfLimits.ArchiveEntries} entries");
            long start = file.Position, sum = header.Select((value, at) => at is >= 148 and < 156 ? ' ' : (long)value).Sum();
            bool isExtension = header[156] is (byte)'x' or (byte)'L';
            if (NumberOf(header.AsSpan(148, 8)) != sum || ((isExtension ? null : extended.Size) ?? NumberOf(header.AsSpan(124, 12))) is not (>= 0 and long size))
                throw Damaged($"the tar header at byte {start - Block} is damaged");
            if (size > file.Length - start || (isExtension && size > SigMfLimits.ArchiveHeaderBytes))
                throw Damaged($"the entry at byte {start - Block} promises {size} bytes, which the archive does not hold");
            if (isExtension)
            {
                byte[] text = new byte[size];
                file.ReadExactly(text);
                extended = header[156] == 'L' ? (TextOf(text), extended.Size) : PaxOf(TextOf(text));
            }
            else
            {
                string prefix = header.AsSpan(257).StartsWith("ustar\0"u8) ? TextOf(header.AsSpan(345, 155)) : "";
                string name = extended.Name ?? (prefix.Length > 0 ? prefix + "/" : "") + TextOf(header.AsSpan(0, 100));
                if (header[156] is (byte)'0' or 0)
                    members[name] = new($"{path} ({name})", path, start, size);
                extended = default;
            }

            file.Position = start + (size + Block - 1) / Block * Block;
        }

        return members;
    }

    private static string TextOf(ReadOnlySpan<byte> field) => Encoding.UTF8.GetString(field.IndexOf((byte)0) is >= 0 and int end ? field[..end] : field);

    // Octal, or big-endian binary behind a set top bit for files of 8 GiB and more.
    private static long? NumberOf(ReadOnlySpan<byte> field)
    {
        if (field[0] == 0x80)
            return field.Length == 12 ? System.Buffers.Binary.BinaryPrimitives.ReadInt64BigEndian(field[4..]) : null;
        string digits = TextOf(field).Trim();
        return digits.Length > 0 && digits.All(digit => digit is >= '0' and <= '7') ? Convert.ToInt64(digits, 8) : null;
    }

    // Each record is "<length> <key>=<value>\n".
    private static (string? Name, long? Size) PaxOf(string records)
    {
        string? ValueOf(string key) => records.Split('\n').Select(line => line.Split(' ', 2)[^1].Split('=', 2)).LastOrDefault(pair => pair.Length == 2 && pair[0] == key)?[1];
        return (ValueOf("path"), long.TryParse(ValueOf("size"), NumberStyles.None, CultureInfo.InvariantCulture, out long size) ? size : null);
    }
}
