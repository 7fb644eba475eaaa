using System.Reflection;
using System.Runtime.CompilerServices;
using DMimo.Dsp;
using DMimo.Formats.Results;
using DMimo.Formats.Tables;
using DMimo.Host;
using DMimo.Reporting;
using DMimo.Reporting.Plots;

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
        Assembly[] stages = [.. new[] { Stage.Extraction, Stage.Measurement, Stage.Fusion, Stage.Tracker }.Select(stage => draft.Plugins.TryFind(stage, draft.PluginOf(stage))?.Assembly).OfType<Assembly>()
            .Where(assembly => assembly.Location.StartsWith(AppContext.BaseDirectory, StringComparison.Ordinal)).Distinct()];
        _ = Task.Factory.StartNew(() => Compile(stages), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    // In the order in which a run needs them.
    private static void Compile(Assembly[] stages)
    {
        Type[] loop =
        [
            typeof(StepFlow), typeof(Lane), typeof(CentralUnit), typeof(Run), typeof(RunMetrics), .. Kernels.Bodies(),
            typeof(PathsCsv), typeof(TracksCsv), typeof(TableWriter), typeof(Terminal),
        ];
        IEnumerable<Type> report = new[] { typeof(ReportPage), typeof(Figure) }.SelectMany(sample => sample.Assembly.GetTypes().Where(type => type.Namespace == sample.Namespace));
        foreach (Type type in stages.SelectMany(assembly => assembly.GetTypes()).Concat(loop.SelectMany(type => type.GetNestedTypes(Declared).Prepend(type))).Concat(report))
        {
            RuntimeTypeHandle[] arguments = [.. type.GenericTypeArguments.Select(argument => argument.TypeHandle)];
            foreach (MethodInfo method in type.GetMethods(Declared).Where(IsWorthCompiling))
            {
                // A virtual method has no entry point until one is asked for, and without one it is passed over in silence.
                _ = method.MethodHandle.GetFunctionPointer();
                RuntimeHelpers.PrepareMethod(method.MethodHandle, arguments);
            }
        }
    }

    // Accessors are inlined, and what the compiler writes for records is hardly ever called.
    private static bool IsWorthCompiling(MethodInfo method) =>
        method is { IsAbstract: false, ContainsGenericParameters: false, IsSpecialName: false } && !method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveInlining)
        && (method.Name.StartsWith('<') || !method.IsDefined(typeof(CompilerGeneratedAttribute)));
}
