using MsiMonitor.Spectra.Bruker.Sqlite;

namespace MsiMonitor.Spectra.Bruker;

/// <summary>
/// Turns flight times into m/z: t = C0 + sqrt(1e12 / (C1 k)) s + (C2 / k) s² + C3 s³ and m/z = s² - C4, where k corrects for
/// the flight tube's temperatures since the calibration.
/// </summary>
internal readonly record struct MzCalibration(double Timebase, double Delay, double C0, double Linear, double Square, double C3, double C4)
{
    /// <summary>The calibration in a row of MzCalibration at a frame's temperatures, or at its own where those are null.</summary>
    public static MzCalibration From(Row row, double? t1, double? t2)
    {
        var k = 1 + (((Term("dC1") * (Term("T1") - t1 ?? 0)) + (Term("dC2") * (Term("T2") - t2 ?? 0))) / 1e6);

        // In model 2, C3 and C4 mean something else, which is not published.
        var (c3, c4) = row.Integer("ModelType") == 1 ? (Term("C3"), Term("C4")) : (0, 0);
        var linear = Math.Sqrt(1e12 / (Term("C1") * k));
        return new(Term("DigitizerTimebase"), Term("DigitizerDelay"), Term("C0"), linear, Term("C2") / k, c3, c4);

        double Term(string name) => row.Number(name) ?? 0;
    }

    public bool IsUsable => Timebase > 0 && double.IsFinite(Linear);

    public double AtIndex(double index) => AtTime((index * Timebase) + Delay);

    public double AtTime(double nanoseconds)
    {
        // The quadratic's root, in the form that stays exact as C2 vanishes. The cubic term is small, so Newton's method needs few steps.
        var time = nanoseconds - C0;
        var s = 2 * time / (Linear + Math.Sqrt((Linear * Linear) + (4 * Square * time)));
        for (var step = 0; C3 != 0 && step < 4; step++)
        {
            s -= ((s * (Linear + (s * (Square + (s * C3))))) - time) / (Linear + (s * ((2 * Square) + (3 * C3 * s))));
        }

        return (s * s) - C4;
    }
}
