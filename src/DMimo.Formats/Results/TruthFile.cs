using DMimo.Formats.Text;

namespace DMimo.Formats.Results;

internal enum TruthForm
{
    Table,
    Tum,
    Kitti,
}

/// <summary>The samples of a truth file, in its own order.</summary>
/// <param name="Samples">The positions.</param>
/// <param name="Origin">Where the times are dates, the earliest, from which the samples' times count.</param>
internal sealed record TruthFile(List<TruthSample> Samples, DateTimeOffset? Origin = null)
{
    /// <summary>The name of the UE in a file that has just one and does not name it.</summary>
    public const string OnlyUe = "1";

    /// <summary>Where the times are Unix times, the whole second from which the samples' times count. Otherwise 0.</summary>
    public double EpochS { get; init; }

    public TruthForm Form { get; init; }

    /// <param name="path">The file.</param>
    /// <param name="rateHz">The poses a second, for a form that holds no times.</param>
    public static TruthFile Read(string path, double? rateHz = null) => FormOf(path) switch
    {
        TruthForm.Tum => TruthTum.Read(path),
        TruthForm.Kitti => TruthKitti.Read(path, rateHz),
        _ => TruthCsv.ReadFile(path),
    };

    /// <summary>A header that names the columns counts, even behind a comment mark. Without one, the count of numbers tells.</summary>
    public static TruthForm FormOf(string path)
    {
        using var lines = new LineReader(path, "#");
        try
        {
            ReadOnlySpan<double> numbers = lines.Read() ? lines.Numbers() : [];
            TruthForm form = numbers.Length == TruthTum.Numbers ? TruthForm.Tum
                : TruthKitti.IsPose(numbers) ? TruthForm.Kitti
                : TruthForm.Table;
            return form == TruthForm.Table || TruthCsv.HasFullHeader(path, numbers.Length) ? TruthForm.Table : form;
        }
        catch (InputException)
        {
            return TruthForm.Table;
        }
    }
}
