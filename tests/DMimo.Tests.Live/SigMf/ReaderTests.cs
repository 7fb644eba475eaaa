using System.Formats.Tar;
using System.Text;
using DMimo.Formats.SigMf;

namespace DMimo.Tests.Live.SigMf;

public sealed class ReaderTests : IDisposable
{
    private const string TwoCaptures = """[{"core:sample_start": 100, "core:header_bytes": 3, "core:frequency": 2.4e9, "core:datetime": "2025-01-31T12:00:00.123456789Z"}, {"core:sample_start": 102, "core:header_bytes": 1, "core:global_index": 900}]""";

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Types => [.. from form in "cr" from number in "f32 f64 i32 i16 u32 u16 i8 u8".Split(' ') from order in number[1] == '8' ? [""] : "_le _be".Split(' ') select form + number + order];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Types))]
    public void Every_sample_type_gives_the_stored_values(string type)
    {
        double[] values = type[1] switch { 'u' => [0, 200, 3, 255, 1, 2, 128, 7], 'i' => [-128, 127, 3, -1, 0, 2, 64, 7], _ => [-0.5, 1.25, 3, -1, 0, 2, 1e6, 7] };
        IEnumerable<byte> Stored(double value) => type[1..].Split('_')[0] switch
        {
            "f32" => BitConverter.GetBytes((float)value),
            "f64" => BitConverter.GetBytes(value),
            "i32" or "u32" => BitConverter.GetBytes((int)value),
            "i16" or "u16" => BitConverter.GetBytes((short)value),
            _ => [(byte)(int)value],
        };
        byte[] data = [.. values.SelectMany(value => type.EndsWith("_be", StringComparison.Ordinal) ? Stored(value).Reverse() : Stored(value))];

        SigMfRecording recording = Assert.Single(SigMfFile.Open(Write("a", type, data, ", \"core:num_channels\": 2")));

        Assert.Equal((type, type[0] == 'c' ? 2 : 4), (recording.Type.Name, recording.SampleCount));
        Assert.Equal(values, ValuesOf(recording));
    }

    [Theory]
    [InlineData("cu8", new byte[] { 0, 192 })]
    [InlineData("ci16_le", new byte[] { 0, 0x80, 0, 0x40 })]
    [InlineData("cu16_be", new byte[] { 0, 0, 0xC0, 0 })]
    public void Integers_are_centred_and_scaled_to_full_scale(string type, byte[] bytes)
    {
        float[] values = new float[2];
        SampleType.Parse(type).Normalise(bytes, values);
        Assert.Equal([-1, 0.5f], values);
    }

    [Fact]
    public void Headers_a_footer_and_an_offset_are_stepped_over()
    {
        SigMfRecording recording = Assert.Single(SigMfFile.Open(WriteWithHeaders()));

        Assert.Equal([1, 2, 3, 4, 5], ValuesOf(recording));
        Assert.Equal([(0, 2, 2.4e9, null), (2, 3, null, 900)], recording.Captures.Select(capture => (capture.FirstSample, capture.SampleCount, capture.FrequencyHz, capture.GlobalIndex)));
        Assert.Equal(123, recording.Captures[0].Time.Value.Millisecond);
    }

    [Theory]
    [InlineData("a")]
    [InlineData("a.sigmf-data")]
    [InlineData("")]
    public void Either_file_their_common_name_or_their_folder_opens_it_also_in_UTF_16(string name)
    {
        string meta = Write("a", "ri8", [1, 2]);
        File.WriteAllText(meta, File.ReadAllText(meta), Encoding.Unicode);
        Assert.Equal([1, 2], ValuesOf(Assert.Single(SigMfFile.Open(_folder[name]))));
    }

    [Theory]
    [InlineData(TarEntryFormat.Pax)]
    [InlineData(TarEntryFormat.Gnu)]
    [InlineData(TarEntryFormat.Ustar)]
    public void A_collection_keeps_its_order_on_disk_and_in_an_archive(TarEntryFormat format)
    {
        string archive = WriteArchive(format);
        Assert.All([archive, _folder["set.sigmf-collection"]], path => Assert.Equal([9, 1, 2, 3, 4, 5], SigMfFile.Open(path).SelectMany(ValuesOf)));
    }

    [Theory]
    [InlineData("ci16", "", "[]", "byte order")]
    [InlineData("ri8", ", \"core:num_channels\": 9000000000000", "[]", "core:num_channels")]
    [InlineData("ri8", ", \"core:dataset\": \"../other.dat\"", "[]", "beside the metadata")]
    [InlineData("ri8", ", \"core:metadata_only\": true", "[]", "metadata only")]
    [InlineData("ri8", ", \"core:dataset\": \"\\ud800\"", "[]", "Unicode")]
    [InlineData("ri8", ", \"core:trailing_bytes\": 5", "[]", "promise more")]
    [InlineData("ri8", "", "[{\"core:sample_start\": 4000000000000000000}]", "promise more")]
    [InlineData("ri8", "", "[{\"core:sample_start\": 2}, {\"core:sample_start\": 1}]", "rising order")]
    public void A_wrong_header_is_refused_by_name(string type, string global, string captures, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => SigMfFile.Open(Write("a", type, [1, 2, 3, 4], global, captures))).Message);

    [Fact]
    public void Deep_or_huge_metadata_are_refused_without_a_large_allocation()
    {
        string deep = _folder.Write("deep.sigmf-meta", "{\"a\":" + new string('[', 100_000));
        using (FileStream huge = File.Create(_folder["huge.sigmf-meta"]))
            huge.SetLength(SigMfLimits.MetadataBytes + 1);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains("levels", Assert.Throws<InputException>(() => SigMfFile.Open(deep)).Message);
        Assert.Contains("MiB", Assert.Throws<InputException>(() => SigMfFile.Open(_folder["huge.sigmf-meta"])).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
    }

    [Theory]
    [InlineData("a.sigmf-meta")]
    [InlineData("set.sigmf-collection")]
    [InlineData("set.sigmf")]
    public void Cut_or_corrupt_input_gives_only_our_own_error(string name)
    {
        WriteArchive(TarEntryFormat.Pax);
        byte[] whole = File.ReadAllBytes(_folder[name]);
        var random = new Random(7);
        int refused = 0;
        for (int round = 0; round < 600; round++)
        {
            byte[] bytes = round % 3 == 0 ? whole[..random.Next(whole.Length)] : [.. whole];
            for (int change = round % 3; change > 0; change--)
                bytes[random.Next(bytes.Length)] = random.Next(2) == 0 ? (byte)random.Next(256) : "0189-e.\"[{\\"u8[random.Next(11)];
            File.WriteAllBytes(_folder[name], bytes);
            Exception error = Record.Exception(() => SigMfFile.Open(_folder[name]).Select(ValuesOf).ToArray());
            Assert.True(error is null or InputException, $"Round {round}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 150, 599);
    }

    private static double[] ValuesOf(SigMfRecording recording)
    {
        using var reader = new SampleReader(recording);
        return reader.ReadValues(0, (int)recording.SampleCount);
    }

    private string Write(string name, string type, byte[] data, string global = "", string captures = "[]")
    {
        File.WriteAllBytes(_folder[name + ".sigmf-data"], data);
        return _folder.Write(name + ".sigmf-meta", $$"""{"global": {"core:datatype": "{{type}}", "core:version": "1.2.0"{{global}}}, "captures": {{captures}}, "annotations": []}""");
    }

    private string WriteWithHeaders()
    {
        File.WriteAllBytes(_folder["raw.dat"], [99, 99, 99, 1, 2, 99, 3, 4, 5, 99, 99]);
        return Write("a", "ri8", [], ", \"core:dataset\": \"raw.dat\", \"core:trailing_bytes\": 2, \"core:offset\": 100", TwoCaptures);
    }

    private string WriteArchive(TarEntryFormat format)
    {
        WriteWithHeaders();
        Write("b", "ri8", [9]);
        _folder.Write("set.sigmf-collection", """{"collection": {"core:version": "1.2.0", "core:streams": [{"name": "b", "hash": ""}, ["a", ""]]}}""");
        string[] files = [.. Directory.GetFiles(_folder.Root).Order(StringComparer.Ordinal)];
        using var archive = new TarWriter(File.Create(_folder["set.sigmf"]), format);
        foreach (string file in files)
            archive.WriteEntry(file, $"{new string('d', 95)}/{Path.GetFileName(file)}");
        return _folder["set.sigmf"];
    }
}
