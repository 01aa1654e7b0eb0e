using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace MsiMonitor.Spectra;

/// <summary>
/// Reads on a thread of its own, a few batches ahead of whoever uses the items. The batches go round, so no item is allocated anew.
/// </summary>
internal static class ReadAhead
{
    private const int Batches = 4, BatchItems = 256;

    /// <summary>Half a megabyte of spectra, which stays in the cache on its way to the other core.</summary>
    private const int BatchPoints = 1 << 15;

    /// <summary>Fills the item, which may hold an earlier one to be used again. Returns its size in points, or null at the end.</summary>
    public delegate int? Filler<T>(ref T? item);

    /// <summary>
    /// The rest of a run. Each spectrum is valid until the next. Until the end, ask the reader for nothing but its progress.
    /// </summary>
    public static IEnumerable<Spectrum> Ahead(this SpectrumReader reader) =>
        Of((ref Spectrum? spectrum) => reader.Read(spectrum ??= new()) ? spectrum.Count : null);

    /// <summary>What <paramref name="fill"/> throws is thrown here, after the items before it. Disposing waits for the thread.</summary>
    public static IEnumerable<T> Of<T>(Filler<T> fill)
    {
        using BlockingCollection<T?[]> empty = [.. Enumerable.Range(0, Batches).Select(_ => new T?[BatchItems])];
        using BlockingCollection<(T?[] Items, int Count)> full = [];
        using var stop = new CancellationTokenSource();
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Produce) { IsBackground = true, Name = nameof(ReadAhead) };
        thread.Start();
        try
        {
            foreach (var (items, count) in full.GetConsumingEnumerable())
            {
                for (var i = 0; i < count; i++)
                {
                    yield return items[i]!;
                }

                empty.Add(items);
            }

            failure?.Throw();
        }
        finally
        {
            stop.Cancel();
            thread.Join();
        }

        void Produce()
        {
            var (items, count, points) = (empty.Take(), 0, 0);
            try
            {
                while (fill(ref items[count]) is { } size)
                {
                    (count, points) = (count + 1, points + size);
                    if (count == BatchItems || points >= BatchPoints)
                    {
                        full.Add((items, count));
                        (count, points) = (0, 0);
                        items = empty.Take(stop.Token);
                    }
                }
            }
            catch (Exception problem)
            {
                failure = ExceptionDispatchInfo.Capture(problem);
            }

            full.Add((items, count));
            full.CompleteAdding();
        }
    }
}
