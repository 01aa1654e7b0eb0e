using BenchmarkDotNet.Running;
using MsiMonitor.Benchmarks.Detection;

namespace MsiMonitor.Benchmarks;

internal static class Program
{
    private static int Main(string[] args)
    {
        if (args is ["detection", .. var rest])
        {
            return new DetectionCommand().Parse(rest).Invoke();
        }

        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        return 0;
    }
}
