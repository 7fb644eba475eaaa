using DMimo;

// Built twice by packages.sh, against two versions of one library.
[Plugin(Name, "Tells which MathNet.Numerics it got.")]
public sealed class Clash : Plugin<ISink, NoSettings>, ISink
{
#if OLD
    private const string Name = "old";
#else
    private const string Name = "new";
#endif

    public override ISink Create(NoSettings settings, StageContext context)
    {
        System.Reflection.Assembly library = typeof(MathNet.Numerics.SpecialFunctions).Assembly;
        context.Warn($"{Name}: 5! = {MathNet.Numerics.SpecialFunctions.Factorial(5)} by {library.GetName().Version!.ToString(2)} from {library.Location}");
        return this;
    }

    public ValueTask WriteAsync(StepResult result, CancellationToken cancellationToken) => ValueTask.CompletedTask;
}
