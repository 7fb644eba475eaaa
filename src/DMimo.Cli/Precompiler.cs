using System.Reflection;
using System.Runtime.CompilerServices;
using DMimo.Formats.Plots;
using DMimo.Formats.Report;
using DMimo.Host;

namespace DMimo.Cli;

/// <summary>Compiles a run's code on a second core while the first reads patterns and calibrations, so that the first steps need not wait for it.</summary>
internal static class Precompiler
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static int s_started;

    public static void Start(ProfileDraft draft)
    {
        if (Environment.ProcessorCount == 1 || Interlocked.Exchange(ref s_started, 1) == 1)
            return;

        // Only built-in code: compiling a stranger's could load dependencies that its run never needs.
        Assembly[] stages = [.. new[] { Stage.Extraction, Stage.Fusion, Stage.Tracker }.Select(stage => draft.Plugins.TryFind(stage, draft.PluginOf(stage))?.Assembly).OfType<Assembly>()
            .Where(assembly => assembly.Location.StartsWith(AppContext.BaseDirectory, StringComparison.Ordinal))];
        IEnumerable<Type> report = new[] { typeof(ReportPage), typeof(Figure) }.SelectMany(sample => sample.Assembly.GetTypes().Where(type => type.Namespace == sample.Namespace));
        _ = Task.Factory.StartNew(() => Compile(stages.SelectMany(assembly => assembly.GetTypes()).Concat(report)), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private static void Compile(IEnumerable<Type> types)
    {
        // What the compiler writes for records is hardly ever called.
        foreach (MethodInfo method in types.SelectMany(type => type.GetMethods(Declared)))
        {
            if (method is { IsAbstract: false, ContainsGenericParameters: false, IsSpecialName: false } && (method.Name.StartsWith('<') || !method.IsDefined(typeof(CompilerGeneratedAttribute))))
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
        }
    }
}
