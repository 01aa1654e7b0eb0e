using BenchmarkDotNet.Running;
using MsiMonitor.Benchmarks.Bruker;
using MsiMonitor.Benchmarks.Detection;
using MsiMonitor.Benchmarks.Factors;
using MsiMonitor.Benchmarks.Scores;
using MsiMonitor.Benchmarks.Trends;

namespace MsiMonitor.Benchmarks;

internal static class Program
{
    private static int Main(string[] args)
    {
        if (args is ["detection", .. var rest])
        {
            return new DetectionCommand().Parse(rest).Invoke();
        }

        if (args is ["scores"])
        {
            return ScoreCpuTimes.Print();
        }

        if (args is ["kernels"])
        {
            return KernelRates.Print();
        }

        if (args is ["trends"])
        {
            return FalseAlarms.Print();
        }

        if (args is ["bruker"])
        {
            return PollTimes.Print();
        }

        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        return 0;
    }
}
