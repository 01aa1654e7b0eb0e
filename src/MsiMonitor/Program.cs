using MsiMonitor.Commands;
using MsiMonitor.Hosting;

return await Cli.RunAsync(args, Console.Out, WindowsService.ErrorsOf(args) ?? Console.Error);
