using MsiMonitor.Commands;

return await Cli.RunAsync(args, Console.Out, Console.Error);
