using MsiMonitor.Spectra;
using MsiMonitor.Spectra.Imzml.Arrays;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Reading;

public class ReadAheadTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(256, 0)]
    [InlineData(3_000, 0)]
    [InlineData(100, 20_000)]
    public void Every_item_comes_once_and_in_order_and_a_failure_after_them(int count, int size)
    {
        var (next, seen) = (0, new List<int>());

        var items = ReadAhead.Of((ref int item) => (item = next++) < count ? size : throw new IOException("gone"));

        Assert.Equal("gone", Assert.Throws<IOException>(() => seen.AddRange(items)).Message);
        Assert.Equal(Enumerable.Range(0, count), seen);
    }

    [Fact]
    public void Leaving_early_ends_an_endless_reader()
    {
        var (next, reader) = (0, default(Thread));

        var first = ReadAhead.Of((ref int item) => (item = next++, reader = Thread.CurrentThread) is var _ ? 0 : null).Take(3).ToArray();

        Assert.Equal([0, 1, 2], first);
        Assert.False(reader!.IsAlive);
    }

    [Fact]
    public void A_window_gives_the_files_bytes_in_any_order_of_reading()
    {
        using var folder = new TempFolder();
        var (random, bytes) = (new Random(1), new byte[400_000]);
        random.NextBytes(bytes);
        File.WriteAllBytes(folder["a"], bytes);
        using var file = File.OpenHandle(folder["a"]);
        var window = new FileWindow(file, bytes.Length);

        for (int step = 0, offset = 0; step < 2_000; step++)
        {
            var length = random.Next(1, random.Next(10) == 0 ? 200_000 : 9_000);
            Assert.Equal(offset + length <= bytes.Length, window.TryRead(offset, length, out var read));
            Assert.True(read.Count == 0 || read.AsSpan().SequenceEqual(bytes.AsSpan(offset, length)));
            offset = random.Next(5) == 0 ? random.Next(bytes.Length) : (offset + length) % bytes.Length;
        }
    }

    [Fact]
    public void Points_a_little_or_far_out_of_order_are_sorted_with_their_heights_and_widths()
    {
        var (random, spectrum) = (new Random(1), new Spectrum());
        foreach (var (count, disorder) in Enumerable.Range(0, 100).SelectMany(_ => new[] { 0.6, 3, 500 }, (count, by) => (count, by)))
        {
            double[] mz = [.. Enumerable.Range(0, count).Select(i => i + (2 * disorder * random.NextDouble()))];
            spectrum.Reset(count, withWidths: true);
            mz.CopyTo(spectrum.Mz);
            Array.ConvertAll(mz, value => 2 * value).CopyTo(spectrum.Intensity);
            Array.ConvertAll(mz, value => 4 * value).CopyTo(spectrum.Width);

            new MassOrder().Sort(spectrum);

            Assert.Equal(mz.Order(), spectrum.Mz.ToArray());
            Assert.Equal(mz.Order().Select(value => (2 * value, 4 * value)), spectrum.Intensity.ToArray().Zip(spectrum.Width.ToArray()));
        }
    }
}
