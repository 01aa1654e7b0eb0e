using System.CommandLine;
using MsiMonitor.Service.Nightly;
using MsiMonitor.Service.Nightly.Runners;

namespace MsiMonitor.Commands;

/// <summary>What the service starts for each report, here or on a cluster. It is not for people, and may change in any release.</summary>
internal sealed class ReportJobCommand : Command
{
    private readonly Argument<string> _folder = new("DIR");
    private readonly Option<bool> _attached = new(JobProcess.AttachedFlag);

    public ReportJobCommand()
        : base(JobProcess.Command, "Write the report that the service has ordered in a folder.")
    {
        Hidden = true;
        Add(_folder);
        Add(_attached);
        this.SetInterruptibleAction((invocation, cancellation) =>
        {
            if (invocation.GetValue(_attached))
            {
                new Thread(EndWithService) { IsBackground = true }.Start();
            }

            ReportOrder.Execute(new JobFolder(invocation.GetRequiredValue(_folder)), TimeProvider.System, cancellation);
            return ExitCode.Success;
        });
    }

    private static void EndWithService()
    {
        Console.OpenStandardInput().CopyTo(Stream.Null);
        Environment.Exit(ExitCode.Interrupted);
    }
}
