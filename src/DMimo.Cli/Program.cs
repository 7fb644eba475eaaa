using DMimo.Cli;

return await Tool.RunAsync(args, Console.Out, Console.Error, isInteractive: !Console.IsErrorRedirected);
