using System.CommandLine;
using System.Globalization;

namespace DMimo.Cli;

internal static class CommonOptions
{
    public static Option<string> AddOut(this Command command, string description, string? fallback = null)
    {
        var option = new Option<string>("--out") { Description = description, HelpName = "DIR", Required = fallback is null };
        if (fallback is not null)
            option.DefaultValueFactory = _ => fallback;
        return command.With(option);
    }

    public static Option<int?> AddCount(this Command command, string name, string description) => command.With(new Option<int?>(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            if (int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int count) && count > 0)
                return count;
            result.AddError($"{name} needs a whole number from 1, not '{result.Tokens[0].Value}'.");
            return null;
        },
    });

    /// <summary>An option of one number within limits.</summary>
    public static Option<double?> AddNumber(this Command command, string name, string helpName, string description, double least, double most) => command.With(new Option<double?>(name)
    {
        Description = description,
        HelpName = helpName,
        CustomParser = result =>
        {
            if (double.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= least && value <= most)
                return value;
            result.AddError($"{name} needs a number from {least} to {most}, not '{result.Tokens[0].Value}'.");
            return null;
        },
    });

    /// <summary>Reads as many numbers, separated by commas, as the option's help names.</summary>
    public static double[] NumbersOf(this Option option, string text)
    {
        double[] numbers = [.. text.Trim('[', ']').Split(',').Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN)];
        return numbers.Length == option.HelpName!.Split(',').Length && numbers.All(number => Math.Abs(number) < 1e9)
            ? numbers
            : throw new InputException(option.Name, $"'{text}' is not {option.HelpName}", "Give that many numbers with decimal points, separated by commas.");
    }

    public static Option<string> AddText(this Command command, string name, string helpName, string description) =>
        command.With(new Option<string>(name) { Description = description, HelpName = helpName });

    public static Option<bool> AddFlag(this Command command, string name, string description) =>
        command.With(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public static Option<T> With<T>(this Command command, Option<T> option)
    {
        command.Add(option);
        return option;
    }
}
