using DMimo.Cli;

using IDisposable? fileSizeLimit = Signals.SurviveFileSizeLimit();
return await Tool.RunAsync(args, Console.Out, Console.Error, isInteractive: !Console.IsErrorRedirected);
