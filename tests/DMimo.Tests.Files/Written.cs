using System.Collections.Concurrent;
using System.Diagnostics;
using DMimo.Tests.Files;

[assembly: AssemblyFixture(typeof(Written))]

namespace DMimo.Tests.Files;

/// <summary>The files that NumPy, scipy and h5py write, made once for all tests. Without those, a test that asks for one is skipped.</summary>
public sealed class Written : IDisposable
{
    private static readonly Lazy<string> Interpreter = new(() => Array.Find(["/usr/bin/python3", "python3", "python"], python => Start(python, ".", "-c", "import h5py, scipy").Status == 0));

    private readonly TempFolder _folder = new();
    private readonly ConcurrentDictionary<string, Lazy<string>> _made = new();

    /// <summary>Runs a script of the Writers folder, and returns what it printed.</summary>
    public static string Run(string script, string folder)
    {
        Assert.SkipWhen(Interpreter.Value is null && Environment.GetEnvironmentVariable("CI") != "true", "Python with h5py and scipy is not installed.");
        Assert.NotNull(Interpreter.Value);
        (int status, string output) = Start(Interpreter.Value, folder, "-B", Path.Combine(AppContext.BaseDirectory, "Writers", script + ".py"));
        Assert.True(status == 0, output);
        return output;
    }

    public string Arrays(string name) => Of("arrays", name);

    public string Campaign(string name) => Of("campaign", name);

    public string Patterns(string name) => Of("patterns", name);

    public void Dispose() => _folder.Dispose();

    private static (int Status, string Output) Start(string program, string folder, params string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true });
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, process.ExitCode == 0 ? output : errors.Result);
        }
        catch (System.ComponentModel.Win32Exception error)
        {
            return (-1, error.Message);
        }
    }

    private string Of(string script, string name)
    {
        _ = _made.GetOrAdd(script, _ => new(() => Run(script, Directory.CreateDirectory(_folder[script]).FullName))).Value;
        return Path.Combine(_folder[script], name);
    }
}
