using System.Globalization;

namespace DMimo.Sounding;

/// <summary>A folder that the sounder wrote, and the second of its clock at which that folder's files start to count.</summary>
internal sealed record SounderFolder(string Path, FolderPlan Plan, long StartSecond)
{
    /// <summary>Processes are started and stopped by hand, so this many seconds between them are ordinary.</summary>
    public const int OrdinaryGapS = 5;

    // Unix and GPS time are beyond this. A smaller number that the user typed may just count the radios.
    private const long LeastClockSecond = 1_000_000_000;

    // Times in steps stay far within a long at any snapshot rate.
    private const long MostClockSecond = 100_000_000_000;

    public AccessPoint[] Aps => Plan.Aps;

    /// <summary>The two parts of a folder called &lt;name&gt;_&lt;start second&gt;.</summary>
    public static (string Name, long StartSecond)? Parse(string path)
    {
        string name = System.IO.Path.GetFileName(System.IO.Path.TrimEndingDirectorySeparator(path));
        int mark = name.LastIndexOf('_');
        return mark >= 0 && long.TryParse(name.AsSpan(mark + 1), NumberStyles.None, CultureInfo.InvariantCulture, out long second)
            && second <= MostClockSecond ? (name[..mark], second) : null;
    }

    /// <summary>One of several folders whose times must agree.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="plan">Its APs.</param>
    /// <param name="othersStartSecond">The start that it is given if its name has none.</param>
    /// <param name="warn">Hears if the start is in doubt.</param>
    public static SounderFolder Dated(string path, FolderPlan plan, long othersStartSecond, WarningHandler warn)
    {
        const string Cure = "end each folder's name in _<start second>, as the sounder does.";
        long? start = Parse(path)?.StartSecond;
        if (start is null)
        {
            warn(
                "times-uncertain",
                $"{path} has no start second in its name, and is taken to start with the others. If it did not, {Cure}",
                plan.Aps);
        }
        else if (start < LeastClockSecond && System.IO.Path.GetFileName(path) == System.IO.Path.GetFileName(plan.Name))
        {
            warn(
                "times-uncertain",
                $"{path} is taken to start at second {start}, as its name says. If that number is no time, {Cure}",
                plan.Aps);
        }

        return new(path, plan, start ?? othersStartSecond);
    }

    public string PathOf(int channel, long second) => System.IO.Path.Combine(Path, OpenUcsFiles.NameOf(channel, second));

    /// <summary>What to say of two folders whose seconds do not meet.</summary>
    public (string Problem, string Cure) ApartFrom(SounderFolder other) => (
        $"by its name it starts {Math.Abs(StartSecond - other.StartSecond)} s "
            + $"{(StartSecond > other.StartSecond ? "after" : "before")} {other.Path}, and the two have no second in common",
        "Use the folders of one campaign. If the processes' clocks differ, correct the start second in the name.");
}
