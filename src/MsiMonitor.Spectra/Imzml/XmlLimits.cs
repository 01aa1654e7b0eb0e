using System.Xml;

namespace MsiMonitor.Spectra.Imzml;

/// <summary>Bounds all that reading an .imzML keeps in memory. <see cref="XmlReader"/> itself takes any depth and any length.</summary>
internal sealed class XmlLimits(string path)
{
    /// <summary>The schema needs ten.</summary>
    private const int MaxDepth = 64;
    private const int MaxTokenChars = 1_000_000;
    private const int MaxNames = 10_000;
    private const int MaxHeaderParams = 100_000;

    private int _tokenChars;
    private int _names;
    private int _headerParams;

    /// <param name="depth">How many elements enclose it.</param>
    public void CountElement(int depth)
    {
        _tokenChars = 0;
        if (depth >= MaxDepth)
        {
            throw Refusal(MaxDepth, "levels of nesting");
        }
    }

    /// <summary>The parser asks for more only once it has used what it had, so a token within the limit is never refused.</summary>
    public void CountChars(int count) =>
        _tokenChars = _tokenChars <= MaxTokenChars ? _tokenChars + count : throw Refusal(MaxTokenChars, "characters for a tag or a text");

    /// <summary>A group that refers to itself, or twice to the one before it, doubles with each reference.</summary>
    public void CountHeaderParams(int count)
    {
        if ((_headerParams += count) > MaxHeaderParams)
        {
            throw Refusal(MaxHeaderParams, "parameters before the first spectrum");
        }
    }

    /// <summary>The parser keeps every name of an element or attribute that it meets.</summary>
    public NameTable NewNameTable() => new CountedNames(this);

    private string CountName(string name) => ++_names <= MaxNames ? name : throw Refusal(MaxNames, "different names");

    private UnusableInputException Refusal(int limit, string unit) =>
        new(path, FormattableString.Invariant($"its XML exceeds the limit of {limit:N0} {unit}"));

    private sealed class CountedNames(XmlLimits limits) : NameTable
    {
        public override string Add(string key) => Get(key) ?? limits.CountName(base.Add(key));

        public override string Add(char[] key, int start, int len) => Get(key, start, len) ?? limits.CountName(base.Add(key, start, len));
    }
}
