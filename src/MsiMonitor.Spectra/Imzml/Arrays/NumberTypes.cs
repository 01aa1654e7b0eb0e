namespace MsiMonitor.Spectra.Imzml.Arrays;

/// <summary>How an array's elements are stored. Flags, because files declare two types for one array, or none.</summary>
[Flags]
internal enum NumberTypes
{
    None = 0,
    Float16 = 1,
    Float32 = 2,
    Float64 = 4,
    Int8 = 8,
    Int16 = 16,
    Int32 = 32,
    Int64 = 64,
}
