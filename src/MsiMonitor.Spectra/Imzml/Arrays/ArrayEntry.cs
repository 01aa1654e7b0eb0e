namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>What the XML says of one array. A number is null where the file omits it, and NaN where it is garbled.</summary>
internal record struct ArrayEntry
{
    public bool IsPresent { get; init; }

    public CvTerm Kind { get; private set; }

    /// <summary>True if some term is not understood, which may be the kind of an array that is of no use here, such as mobility.</summary>
    public bool HasOtherTerm { get; private set; }

    /// <summary>Every number type declared. There should be exactly one.</summary>
    public NumberTypes Types { get; private set; }

    public Codec Codec { get; private set; }

    /// <summary>The name of a compression that cannot be decoded.</summary>
    public string? UnknownCodec { get; private set; }

    public double? Offset { get; set; }

    public double? Count { get; private set; }

    public double? EncodedLength { get; private set; }

    /// <summary>The bytes that the array takes in the .ibd, NaN if the XML does not tell.</summary>
    public readonly double StoredBytes => EncodedLength switch
    {
        null or 0 when Count == 0 => 0,
        null or 0 when Count is { } count => Codec == default && Types.Size is > 0 and var size ? count * size : double.NaN,
        _ => EncodedLength ?? double.NaN,
    };

    /// <summary>Whether the offset and length are whole numbers that could lie in an .ibd, after its identifier.</summary>
    public readonly bool IsLocated =>
        StoredBytes == 0 || (Offset is >= IbdFile.UuidLength and { } offset && double.IsInteger(offset) && IsWhole(StoredBytes));

    /// <summary>The size that the .ibd needs to hold the array; 0 if it is empty or cannot be located.</summary>
    public readonly double End => IsLocated && StoredBytes > 0 ? Offset.GetValueOrDefault() + StoredBytes : 0;

    public void Apply(in CvParam param)
    {
        switch (param.Term)
        {
            case CvTerm.Offset:
                Offset = param.Number;
                break;
            case CvTerm.ArrayLength:
                Count = param.Number;
                break;
            case CvTerm.EncodedLength:
                EncodedLength = param.Number;
                break;
            case CvTerm.MzArray or CvTerm.IntensityArray or CvTerm.ResolutionArray:
                Kind = param.Term;
                break;
            case CvTerm.None or CvTerm.ExternalData or CvTerm.NoCompression:
                break;
            case var term when NumberTypes.Of(term) is not NumberTypes.None and var type:
                Types |= type;
                break;
            case var term when Codec.ByTerm.TryGetValue(term, out var codec):
                Codec = Codec.With(codec);
                break;
            case var _ when ImzmlCursor.NamesCompression(param.Name) && param.Name != "no compression":
                UnknownCodec = param.Name;
                break;
            default:
                HasOtherTerm = true;
                break;
        }
    }

    private static bool IsWhole(double number) => number >= 0 && double.IsInteger(number);
}
