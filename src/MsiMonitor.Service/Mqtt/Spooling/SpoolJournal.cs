using System.Text.Json;
using System.Text.Json.Serialization;
using MsiMonitor.Service.Intake;
using MsiMonitor.Service.Mqtt.Protocol;
using MsiMonitor.Service.Store;

namespace MsiMonitor.Service.Mqtt.Spooling;

/// <summary>A line of a journal. Every name in this file is part of the stored format, which docs/storage.md describes.</summary>
internal sealed record JournalLine(int FormatVersion, DateTimeOffset At, SpooledName Run, TileEntry? Tile = null, RunEnd? End = null);

internal sealed record SpooledName(string Instrument, string Folder, string Name)
{
    public RunKey ToKey() => new(Instrument, Folder, Name, IsTiled: true);
}

/// <param name="Digest">Of the pair's content. Null while the files are being replaced, and for a refusal.</param>
/// <param name="Bytes">0 for a tile without spectra, which has no files.</param>
/// <param name="Version">The sender's label.</param>
/// <param name="Refusal">Why what came under this number was refused.</param>
internal sealed record TileEntry(long Number, string? Digest = null, long Bytes = 0, string? Version = null, string? Refusal = null);

/// <summary>
/// What has arrived of a run, a line of JSON for each arrival. A tile is stored once its line is. Each line stands by itself, so one
/// that a kill tore or the disk damaged costs only its own tile, which receipts then list as missing.
/// </summary>
internal static class SpoolJournal
{
    public const string Name = "journal.jsonl";

    private static readonly JsonSerializerOptions Compact =
        new(JsonConventions.Options) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull };

    /// <exception cref="Spectra.UnusableInputException">A newer release wrote it.</exception>
    public static IEnumerable<JournalLine> Read(string folder)
    {
        var path = PathIn(folder);
        if (!File.Exists(path))
        {
            yield break;
        }

        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        while (reader.ReadLine() is { } text)
        {
            var line = Messages.Read<JournalLine>(text);
            DurableFile.RefuseNewer(path, line?.FormatVersion ?? Messages.Read<DurableFile.Versioned>(text)?.FormatVersion ?? 0);
            if (line is not null)
            {
                yield return line;
            }
        }
    }

    public static void Append(string folder, JournalLine line)
    {
        using var file = new FileStream(PathIn(folder), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
        file.Position = Math.Max(0, file.Length - 1);
        var last = file.ReadByte();
        ReadOnlySpan<byte> afterTornLine = last is '\n' or -1 ? [] : "\n"u8;
        file.Write([.. afterTornLine, .. JsonSerializer.SerializeToUtf8Bytes(line, Compact), (byte)'\n']);
        file.Flush(flushToDisk: true);
        if (last == -1)
        {
            DurableFile.FlushFolder(folder);
        }
    }

    public static string PathIn(string folder) => Path.Combine(folder, Name);
}
