using System.Runtime.InteropServices;
using MsiMonitor.Checks.Findings;

namespace MsiMonitor.Service.Store;

/// <summary>A run's labels.bin: the header of its tic.bin, then a <see cref="PixelLabel"/> a cell.</summary>
internal static class LabelFile
{
    /// <summary>An image without labels removes those of the one that it replaces.</summary>
    public static void Write(string path, TicImage tic)
    {
        if (tic.Labels is not { } labels)
        {
            File.Delete(path);
            return;
        }

        DurableFile.Write(path, stream =>
        {
            stream.Write(TicFile.HeaderOf(tic));
            stream.Write(MemoryMarshal.AsBytes(labels.AsSpan()));
        });
    }

    /// <summary>Null if the file is missing, damaged, or of another image, as after a kill between the two writes.</summary>
    public static PixelLabel[]? Read(string path, TicImage tic)
    {
        var (header, bytes) = (TicFile.HeaderOf(tic), File.Exists(path) ? File.ReadAllBytes(path) : []);
        if (bytes.Length != header.Length + tic.Image.Values.Length || !bytes.AsSpan().StartsWith(header))
        {
            return null;
        }

        var labels = MemoryMarshal.Cast<byte, PixelLabel>(bytes.AsSpan(header.Length)).ToArray();
        return Array.TrueForAll(labels, label => label <= PixelLabel.Spoiled) ? labels : null;
    }
}
