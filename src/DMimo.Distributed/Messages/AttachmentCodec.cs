using System.Text.Json;

namespace DMimo.Distributed;

/// <summary>Plugins' attachments on the wire: JSON, or no bytes where there are none.</summary>
internal static class AttachmentCodec
{
    public static bool AreIn(PathSet set) => !set.Attachments.IsEmpty || set.Paths.Any(path => !path.Attachments.IsEmpty);

    public static int BytesIn(PathSet set) =>
        set.Paths.Select(path => path.Attachments).Append(set.Attachments).Sum(attachments => sizeof(int) + Encode(attachments).Length);

    public static void Write(WireWriter writer, Attachments attachments) => writer.Numbers<byte>(Encode(attachments));

    public static Attachments Read(ref WireReader reader)
    {
        byte[] json = reader.Numbers<byte>();
        try
        {
            return json.Length == 0 ? Attachments.None : JsonSerializer.Deserialize<Attachments>(json) ?? Attachments.None;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InvalidDataException("its attachments are not a JSON object", error);
        }
    }

    private static byte[] Encode(Attachments attachments)
    {
        try
        {
            return attachments.IsEmpty ? [] : JsonSerializer.SerializeToUtf8Bytes(attachments);
        }
        catch (Exception error) when (error is JsonException or NotSupportedException or InvalidOperationException)
        {
            throw new InputException(
                $"the attachments {attachments}",
                $"they cannot be sent to another machine ({error.Message.TrimEnd('.')})",
                "Let the plugin attach plain data, which System.Text.Json can write.");
        }
    }
}
