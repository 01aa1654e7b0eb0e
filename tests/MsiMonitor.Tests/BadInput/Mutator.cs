using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;

namespace MsiMonitor.Tests.BadInput;

/// <summary>Damages a sample in a few places, as disks, copies, editors and faulty exporters might.</summary>
internal sealed partial class Mutator(Random random)
{
    private const int MaxBytes = 200_000;

    private static readonly string[] Numbers =
    [
        "", "0", "-0", "-1", "1", "2", "0.5", "1,5", "1,234", "255", "65536", "30000000", "99999999", "1000000000", "2147483647",
        "2147483648", "-2147483648", "4294967295", "9223372036854775807", "-9223372036854775808", "99999999999999999999", "1e38", "1e308",
        "-1e308", "1e-320", "1e999", "NaN", "nan", "inf", "NA", "null", "true", "１２",
    ];

    private static readonly string[] Signs =
    [
        "\"", "'", "\"\"\"", ",", ";", "\t", " ", "\n", "\r", "\0", "#", "=", ".", "/", "\\", "%", "%2F", "+", "*", "~", "..", "<", ">",
        "</", "/>", "<a>", "&", "<!--", "<![CDATA[", "[", "]", "[[", "{", "}", "[]", "{}", "\"\"", "(", "a.", "{a=", "\\ud800", "\\u0000",
        "\uFEFF", "\u2028", "µ", "😀", "sep=;\n",
    ];

    private static readonly long[] Words =
        [0, 1, -1, 0x7F, 0x80, 0xFFFF, 30_000_000, 99_999_999, int.MaxValue, int.MinValue, long.MaxValue];

    public byte[] Mutate(byte[] sample)
    {
        // Text is mostly changed token by token, since a parser gives up at the first random byte. Binary data mostly keep their length.
        var isText = !sample.AsSpan().Contains((byte)0);
        do
        {
            sample = random.Next(10) switch
            {
                0 => Splice(sample),
                1 => Overwrite(sample),
                _ => isText ? Reword(sample) : Overwrite(sample),
            };
        }
        while (random.Next(2) == 0 && sample.Length < MaxBytes);
        return sample;
    }

    private byte[] Overwrite(byte[] sample)
    {
        byte[] bytes = [.. sample, .. new byte[sizeof(long)]];

        // A database's pages are mostly free space.
        var at = random.Next(sample.Length);
        at = random.Next(4) == 0 ? at : at + Math.Max(0, sample.AsSpan(at).IndexOfAnyExcept((byte)0));
        Span<byte> word = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(word, random.Next(3) switch
        {
            0 => bytes[at] ^ (1 << random.Next(8)),
            1 => random.NextInt64(),
            _ => Pick(Words),
        });
        word = word[..Pick([1, 1, 1, 2, 4, 8])];
        if (random.Next(2) == 0)
        {
            word.Reverse();
        }

        word.CopyTo(bytes.AsSpan(at));
        return bytes[..sample.Length];
    }

    private byte[] Splice(byte[] bytes)
    {
        var from = random.Next(bytes.Length);
        var (to, other) = (random.Next(from, Math.Min(bytes.Length, from + 200)), random.Next(bytes.Length));
        return random.Next(3) switch
        {
            0 => bytes[..from],
            1 => [.. bytes[..from], .. bytes[to..]],
            _ => [.. bytes[..other], .. bytes[from..to], .. bytes[other..]],
        };
    }

    private byte[] Reword(byte[] bytes)
    {
        var text = Encoding.UTF8.GetString(bytes);
        var kind = random.Next(10);
        if ((kind < 4 ? Number() : kind < 8 ? Token() : Group()).Matches(text).ToArray() is not [_, ..] tokens)
        {
            return bytes;
        }

        var token = Pick(tokens);
        var other = kind < 4 ? Pick(Numbers) : random.Next(6) switch
        {
            0 => "",
            1 => Pick(tokens).Value,
            2 => token.Value + Pick(tokens).Value,
            3 => Pick(Signs),
            4 => Pick(Signs) + token.Value,
            _ => Repeat(random.Next(2) == 0 ? token.Value : Pick(Signs)),
        };
        return Encoding.UTF8.GetBytes(text.Remove(token.Index, token.Length).Insert(token.Index, other));
    }

    private string Repeat(string text) => string.Concat(Enumerable.Repeat(text, Pick([2, 2, 3, 70, 1 + (20_000 / text.Length)])));

    private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];

    [GeneratedRegex(@"-?[0-9]+(\.[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"\w+|\W")]
    private static partial Regex Token();

    /// <summary>An XML tag, an innermost list or object, a quoted text, or else the rest of the line.</summary>
    [GeneratedRegex("""<[^<>]*>|\[[^\[\]]*\]|\{[^{}]*\}|"[^"\n]*"|[^<\[{"\n]+\n?""")]
    private static partial Regex Group();
}
