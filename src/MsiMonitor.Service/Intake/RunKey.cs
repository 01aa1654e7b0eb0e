using System.Security.Cryptography;
using System.Text;

namespace MsiMonitor.Service.Intake;

/// <summary>What makes a run the same run, across restarts too.</summary>
/// <param name="Folder">Where it lies within the instrument's feed, with / between the parts; empty at the top.</param>
/// <param name="IsTiled">Keeps the tiles of "brain" apart from a merged brain.imzML beside them.</param>
internal sealed record RunKey(string Instrument, string Folder, string Name, bool IsTiled)
{
    /// <summary>
    /// The name, reduced to what is safe in a path and a URL, and a hash of the whole key. Stored, so it must never change.
    /// </summary>
    public string ToId()
    {
        var words = string.Concat(Name.Take(40).Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' '));
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{Instrument}\0{Folder}\0{Name}\0{(IsTiled ? "tiled" : "whole")}"));
        return string.Join('-', [.. words.Split(' ', StringSplitOptions.RemoveEmptyEntries), Convert.ToHexStringLower(hash, 0, 6)]);
    }
}
