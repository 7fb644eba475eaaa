using System.Runtime.InteropServices;

namespace DMimo.Cli;

/// <summary>The signals that would otherwise end the process before it has closed its files. The parser handles Ctrl-C and SIGTERM.</summary>
internal static class Signals
{
    // SIGXFSZ, on Linux and on macOS.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    /// <summary>A closed terminal stops a command as Ctrl-C does. Under nohup the signal stays ignored.</summary>
    public static IDisposable StopOnHangUp(CancellationTokenSource stop) => PosixSignalRegistration.Create(PosixSignal.SIGHUP, context =>
    {
        context.Cancel = true;
        _ = stop.CancelAsync();
    });

    /// <summary>A write past the limit of a file's size then fails, as on a full disk.</summary>
    public static IDisposable? SurviveFileSizeLimit() =>
        OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true);
}
