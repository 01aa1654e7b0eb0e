using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using MsiMonitor.Spectra;
using Xunit.Abstractions;

namespace MsiMonitor.Tests.BadInput;

/// <summary>
/// Feeds a parser mutated samples. It must give a result, or a refusal that names a file in <paramref name="folder"/>, and take
/// little memory. The mutations are the same each time unless MSI_MONITOR_FUZZ_SECONDS or MSI_MONITOR_FUZZ_SEED is set.
/// </summary>
internal sealed class Fuzzer(string folder, ITestOutputHelper output)
{
    private const int Cases = 250;
    private const long MaxAllocated = 100_000_000;

    /// <summary>A case takes milliseconds, so only a hang comes near this, however busy the machine.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static int Seed => Setting("MSI_MONITOR_FUZZ_SEED") ?? 1;

    public static bool IsLong => Seconds is not null;

    private static int? Seconds => Setting("MSI_MONITOR_FUZZ_SECONDS");

    /// <summary>Fails with each kind of fault that it met, and keeps the first input of each in the temporary folder.</summary>
    /// <param name="parse">Returns whether the input was read whole. It may also refuse it, and assert what it likes.</param>
    public async Task RunAsync(byte[][] samples, Func<byte[], bool> parse, [CallerMemberName] string name = "")
    {
        Assert.All(samples, sample => Assert.True(parse(sample), "A sample must be read whole before it is mutated."));
        var (random, watch, faults) = (new Random(Seed), Stopwatch.StartNew(), new Dictionary<string, string>());
        var (mutator, cases, whole) = (new Mutator(random), 0, 0);
        for (; Seconds is { } seconds ? watch.Elapsed.TotalSeconds < seconds : cases < Cases; cases++)
        {
            var input = mutator.Mutate(samples[cases % samples.Length]);
            var allocated = 0L;
            var attempt = Task.Run(() =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                try
                {
                    return parse(input);
                }
                finally
                {
                    allocated = GC.GetAllocatedBytesForCurrentThread() - before;
                }
            });
            try
            {
                whole += await attempt.WaitAsync(Patience) ? 1 : 0;
            }
            catch (UnusableInputException refusal) when (refusal.Subject.StartsWith(folder, StringComparison.Ordinal))
            {
                // The other outcome that is allowed.
            }
            catch (TimeoutException) when (!attempt.IsCompleted)
            {
                Keep("hang", $"No answer within {Patience}.", input);
                break;
            }
            catch (Exception fault)
            {
                var place = fault.StackTrace?.Split('\n').FirstOrDefault(frame => frame.Contains("MsiMonitor.", StringComparison.Ordinal));
                Keep($"{fault.GetType()}{place}", fault.ToString(), input);
            }

            if (allocated > MaxAllocated)
            {
                Keep("memory", $"It allocated {allocated:N0} bytes.", input);
            }
        }

        output.WriteLine($"{name}: {cases} cases, {whole} read whole");
        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Values));

        // Mutations that were all harmless, or all fatal, would not have gone far into the parser.
        Assert.InRange(whole, 1, cases - 1);

        void Keep(string kind, string what, byte[] input)
        {
            var path = Path.Combine(Path.GetTempPath(), $"msi-monitor-fuzz-{name}-{Seed}-{cases}");
            if (faults.TryAdd(kind, $"{path}: {what}"))
            {
                File.WriteAllBytes(path, input);
            }
        }
    }

    private static int? Setting(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
