using System.Globalization;
using System.Text;
using DMimo.Formats.Tables;

namespace DMimo.Tests.Files.Tables;

public sealed class TableTests : IDisposable
{
    private const string Clean = "time_s,ap,delay_s\n0.5,é1,2.5e-8\n1.5,b,3e-8\n";

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData(Clean, "utf-8", true)]
    [InlineData(Clean, "utf-16", true)]
    [InlineData(Clean, "utf-16", false)]
    [InlineData(Clean, "utf-16BE", false)]
    [InlineData(Clean, "utf-32", true)]
    [InlineData(Clean, "latin1", false)]
    [InlineData("sep=;\r\nRun 3; lab\r\n\r\nTIME_S;AP;Delay_S\r\n0,5;é1;2,5E-08\r\n;;\r\n1,5;b;3E-08\r\n\u001a", "utf-8", false)]
    [InlineData("Delay (ns)\tAP\tTime [ms]\t\r25\t\"é1\"\t500\t\r30\t b \t1500\t", "utf-8", false)]
    [InlineData("# time_s ap delay_s\n  0.5   é1  2.5e-8 \n# a remark\n  1.5   b   3e-8\n", "utf-8", false)]
    [InlineData("\"note, free\",\"time_s\",\"ap\",\"delay_s\"\nx,\"0,5\",é1,\"2,5e-8\"\n\"y\nz\",\"1,5\",b,3e-8", "utf-8", false)]
    [InlineData("time_s,ap,delay_s\n0.5,é1,2.5e-8\n\uFEFFtime_s,ap,delay_s\n1.5,b,3e-8\n", "utf-8", false)]
    [InlineData("```csv\ntime_s,ap,delay_s\n[s],,(s)\n0.5,é1,2.5e-8\n1.5,b,3e-8\n```", "utf-8", false)]
    [InlineData("time_s,ap,delay_s\n0.5,Ã©1,2.5e-8\n# 20 °C\n1.5,b,3e-8\n", "latin1", false)]
    public void A_table_reads_the_same_however_it_was_saved_and_in_any_locale(string text, string encodingName, bool isMarked)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(_folder["t.csv"], [.. isMarked ? encoding.Preamble : [], .. encoding.GetBytes(text)]);
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;

        Assert.Equal([(0.5, "é1", 2.5e-8), (1.5, "b", 3e-8)], Rows(_folder["t.csv"]));
    }

    [Theory]
    [InlineData("time_s,ap,delay_s\n0,5,a,2,5e-8", "line 2", "decimal commas")]
    [InlineData("time_s;ap;delay_s\n0.5;a;1\n1,234;a;1", "line 3", "thousands")]
    [InlineData("time_s,ap,delay_s\n0.5,a,25 ns", "'25 ns' in column 'delay_s'")]
    [InlineData("time_s,ap,delay_s,Delay_S\n0.5,a,1,2", "two columns")]
    [InlineData("time_s,ap,delay_s\n0.5,\"a,1\n1,b,2\n", "quotation mark")]
    [InlineData("title\r\ntime_s,ap,delay_s\r\n\r\n0.5,\"a\r\nb\",1\r\n1,b,x\r\n", "line 6")]
    [InlineData("time_s,ap,delay_s\ns,,ns\n0.5,a,25", "line 2", "'s' in column 'time_s'")]
    [InlineData("time_s;ap;delay_s\n1.000.000;a;1.234", "line 2", "thousands")]
    [InlineData("time,ap,delay_s\n0.5,a,1", "no column 'time_s'")]
    public void What_is_ambiguous_is_refused_with_its_cause(string text, params string[] parts)
    {
        string message = Assert.Throws<InputException>(() => Rows(_folder.Write("t.csv", text))).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    [Theory]
    [InlineData("5,600,000,000", 5.6e9)]
    [InlineData("5.600.000.000", 5.6e9)]
    [InlineData("5\u00a0600", 5600)]
    [InlineData("-1.234,5", -1234.5)]
    [InlineData("1'234.5", 1234.5)]
    [InlineData("1,234", 1.234)]
    public void Thousands_separators_are_read_where_they_can_be_nothing_else(string cell, double expected) =>
        Assert.Equal(expected, Rows(_folder.Write("t.csv", $"time_s;ap;delay_s\n{cell};a;1"))[0].Item1);

    [Fact]
    public void Legacy_letters_are_read_wherever_a_buffer_ends()
    {
        const string Id = "Süd–€é ñ";
        Encoding legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252);
        File.WriteAllBytes(_folder["t.csv"], legacy.GetBytes("time_s,delay_s,ap" + string.Concat(Enumerable.Repeat($"\n1,2,{Id}", 80_000))));

        Assert.Equal(Enumerable.Repeat(Id, 80_000), Rows(_folder["t.csv"]).Select(row => row.Item2));
    }

    public void Dispose() => _folder.Dispose();

    private static List<(double, string, double)> Rows(string path)
    {
        using var table = new TableReader(path, "time_s", "ap");
        (int time, int ap, int delay) = (table.Column("time_s"), table.Column("ap"), table.Column("delay_s"));
        var rows = new List<(double, string, double)>();
        while (table.Read())
            rows.Add((table.Number(time), table.Text(ap).ToString(), table.Number(delay)));
        return rows;
    }
}
