using MsiMonitor.Checks.Raster;

namespace MsiMonitor.Checks.Section;

/// <summary>Gives a line's pixels their signatures. Tissue is wider than a pixel, so single gaps and specks are evened out.</summary>
internal static class LineSignatures
{
    /// <summary>Up to this many empty pixels in a row belong to whatever lies on both sides of them.</summary>
    private const int WidestGap = 4;

    /// <param name="types">Each pixel's spectral type.</param>
    /// <param name="gain">The logarithm of the gain to undo.</param>
    public static Signature[] Of(Line line, IReadOnlyList<int> types, double gain)
    {
        var signatures = new Signature[line.Count];
        for (var i = 0; i < signatures.Length; i++)
        {
            var hasIons = types[i] != 0 || line.IonCount == 0;
            signatures[i] = hasIons ? new(types[i], (float)(Math.Log(line[i].Tic) - gain)) : Signature.Empty;
        }

        CloseGaps(signatures);
        return line.Kind == LineKind.Batch ? signatures : MedianOfThree(signatures);
    }

    /// <summary>While the signal has stopped, nothing is known of a pixel but what lay beside it in the line before.</summary>
    public static void Inherit(Line line, Line before, int fromSpectrum)
    {
        for (var i = 0; i < line.Count; i++)
        {
            if (line[i].Index >= fromSpectrum)
            {
                line.Signatures[i] = before.Signatures[before.IndexAt(line[i].Along) is >= 0 and var j ? j : before.Count / 2];
            }
        }
    }

    private static void CloseGaps(Span<Signature> signatures)
    {
        for (int i = 0, lastLit = -1; i < signatures.Length; i++)
        {
            if (signatures[i].IsEmpty)
            {
                continue;
            }

            if (lastLit >= 0 && i - lastLit - 1 is > 0 and <= WidestGap)
            {
                signatures[(lastLit + 1)..i].Fill(signatures[i].Level < signatures[lastLit].Level ? signatures[i] : signatures[lastLit]);
            }

            lastLit = i;
        }
    }

    private static Signature[] MedianOfThree(Signature[] signatures)
    {
        Signature[] smooth = [.. signatures];
        for (var i = 1; i < signatures.Length - 1; i++)
        {
            var level = Robust.MedianOfThree(signatures[i - 1].Level, signatures[i].Level, signatures[i + 1].Level);
            smooth[i] = signatures[i] with { Level = (float)level };
        }

        return smooth;
    }
}
