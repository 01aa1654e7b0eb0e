using System.Net;
using MsiMonitor.Service.Nightly.Runners;
using MsiMonitor.Tests.Mqtt;
using MsiMonitor.Tests.Support;
using MsiMonitor.Tests.Web;

namespace MsiMonitor.Tests.Reports;

/// <summary>A real one-node Slurm on loopback. Its clients find it through SLURM_CONF, so only one may exist at a time.</summary>
internal sealed class Cluster : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Child[] _daemons;

    private Cluster()
    {
        var (controller, node, host) = (Prerequisite.Program("slurmctld"), Prerequisite.Program("slurmd"), Dns.GetHostName().Split('.')[0]);
        Prerequisite.Program("sbatch");

        // Told not to listen everywhere, the daemons listen on the address of the machine's name. They have no authentication here.
        Skip.IfNot(Dns.GetHostAddresses(Dns.GetHostName()).Any(IPAddress.IsLoopback), "The machine's name is not a loopback address.");
        File.WriteAllText(_folder["slurm.conf"], $"""
            ClusterName=test
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={Lab.FreePort()}
            SlurmdPort={Lab.FreePort()}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            AuthType=auth/none
            CredType=cred/none
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            MailProg=/bin/true
            SlurmUser={Environment.UserName}
            SlurmdUser={Environment.UserName}
            StateSaveLocation={_folder["state"]}
            SlurmdSpoolDir={_folder["spool"]}
            SlurmctldPidFile={_folder["slurmctld.pid"]}
            SlurmdPidFile={_folder["slurmd.pid"]}
            SlurmdParameters=config_overrides
            SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
            NodeName={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
            PartitionName=night Nodes={host} Default=YES State=UP
            """ + "\n");
        Environment.SetEnvironmentVariable("SLURM_CONF", _folder["slurm.conf"]);
        _daemons = [new Child(controller, "-D").Start(), new Child(node, "-D").Start()];
    }

    public string Shared => _folder["shared folder; with $igns"];

    public static async Task<Cluster> StartAsync()
    {
        var cluster = new Cluster();
        try
        {
            await RunningService.Eventually(async () => await AskAsync("sinfo", "--noheader", "--format=%T") == "idle");
            return cluster;
        }
        catch
        {
            cluster.Dispose();
            throw;
        }
    }

    public static async Task<string> AskAsync(string program, params string[] arguments) =>
        (await SlurmRunner.CallAsync(program, arguments, CancellationToken.None)).Output;

    public void Dispose()
    {
        Array.ForEach(_daemons, daemon => daemon.Dispose());
        Environment.SetEnvironmentVariable("SLURM_CONF", null);
        _folder.Dispose();
    }
}
