using System.Runtime.InteropServices;

namespace MsiMonitor.Spectra;

/// <summary>Gathers remarks on a file, one for each kind with a count, so that a quirk of every spectrum is still one line.</summary>
internal sealed class NoteTally
{
    private readonly List<string> _remarks = [];
    private readonly Dictionary<(string Phrase, bool IsDamage), long> _spectra = [];

    public void Add(string sentence)
    {
        if (!_remarks.Contains(sentence))
        {
            _remarks.Add(sentence);
        }
    }

    /// <summary>Counts one more spectrum of which the lower-case <paramref name="phrase"/> is true.</summary>
    public void Count(string phrase) => CollectionsMarshal.GetValueRefOrAddDefault(_spectra, (phrase, false), out _)++;

    /// <summary>Marks <paramref name="spectrum"/> as damaged, and counts it.</summary>
    public void Reject(Spectrum spectrum, string cause)
    {
        spectrum.MarkDamaged(cause);
        CollectionsMarshal.GetValueRefOrAddDefault(_spectra, (cause, true), out _)++;
    }

    /// <summary>Adds in the notes on another part of the same run.</summary>
    public void Absorb(NoteTally other)
    {
        other._remarks.ForEach(Add);
        foreach (var (kind, count) in other._spectra)
        {
            _spectra[kind] = _spectra.GetValueOrDefault(kind) + count;
        }
    }

    public IReadOnlyList<string> ToSentences() =>
    [
        .. _remarks,
        .. _spectra.Select(kind => kind.Key.IsDamage
            ? $"{Spectra(kind.Value)} could not be read: {kind.Key.Phrase}."
            : $"In {Spectra(kind.Value)}, {kind.Key.Phrase}."),
    ];

    private static string Spectra(long count) => count == 1 ? "1 spectrum" : FormattableString.Invariant($"{count:N0} spectra");
}
