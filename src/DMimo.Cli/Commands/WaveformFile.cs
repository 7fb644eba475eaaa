using DMimo.Formats.SigMf;
using DMimo.Host;
using DMimo.Sounding;

namespace DMimo.Cli;

/// <summary>Where <c>dmimo waveform</c> writes: a file, a SigMF pair, or a pipe to the program that sends.</summary>
internal static class WaveformFile
{
    private const string Maker = "waveform";

    /// <param name="path">What the user named.</param>
    /// <param name="inputs">What the command reads.</param>
    /// <param name="period">The samples of one period.</param>
    /// <param name="write">Writes the waveform to a path.</param>
    public static void Write(string path, InputFiles inputs, byte[] period, Action<string> write)
    {
        bool isSigMf = Waveform.IsSigMf(path);
        string data = isSigMf ? Path.ChangeExtension(path, SigMfFile.Data) : path;
        if (!isSigMf && (path.Length == 0 || IsStream(path)))
        {
            write(path);
            return;
        }

        string real = isSigMf ? Path.GetFullPath(data) : InputFiles.RealPathOf(path);
        string name = Path.GetFileName(real), folder = Path.GetDirectoryName(real) ?? real;
        string[] names = isSigMf ? [name, Path.ChangeExtension(name, SigMfFile.Meta)] : [name];

        // dmimo 0.1 kept no list of its waveforms, but this very signal can only be one of them.
        if (Starts(real, period))
        {
            using var ledger = new Ledger(folder);
            ledger.Add(names.Select(own => new Ledger.Entry(own, Maker, Fingerprint.Of(Path.Combine(folder, own)))));
        }

        using var staged = new StagedFolder(folder, Maker, inputs, names);
        write(Path.Combine(staged.Staging, name));
        staged.Publish();
    }

    // A pipe or a device has no length, and must be written to and not replaced.
    private static bool IsStream(string path) => File.Exists(path) && (Fingerprint.IsEmpty(path) || !File.Exists(InputFiles.RealPathOf(path)));

    private static bool Starts(string path, byte[] period)
    {
        if (!File.Exists(path) || Fingerprint.IsEmpty(path))
            return false;
        using FileStream file = File.OpenRead(path);
        byte[] head = new byte[period.Length];
        return file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) == head.Length && head.AsSpan().SequenceEqual(period);
    }
}
