namespace MsiMonitor.Checks.Findings;

/// <summary>
/// What to do about a fault once the run is over. It goes by the check's name, so that it also serves alerts that were read from a file.
/// </summary>
internal static class FinishedRunAdvice
{
    /// <summary>Null where the advice for a growing run still holds.</summary>
    public static string? For(string check) => check switch
    {
        "dropout" => "check the laser and the high voltages before the next run. If the laser was off, that tissue can be measured again.",
        "signal-loss" => "check laser energy and focus before the next run, and clean the source if they are right. "
            + "Do not compare intensities across the place where it began.",
        "stripes" => "check the laser's stability before the next run, and normalise this one line by line or by its total ion current.",
        "saturation" => "do not quantify the strongest ions or use their isotope ratios; lower the laser energy or the gain next time.",
        "mass-drift" => "recalibrate the data before annotating it, and switch on lock-mass correction for the next run.",
        "mass-offset" => "correct the masses against the known ions, and recalibrate on the slide before the next run.",
        "resolution-loss" => "widen the m/z tolerance for this run; check the vacuum and the slide's contact before the next.",
        "matrix-loss" => "compare early and late lines with care, and use a steadier matrix for long runs.",
        "low-structure" => "look at a few ion images. If the sample is meant to be uniform, switch this check off for its method.",
        "structure-loss" => "compare those lines with the optical image, and check the stage's position feedback before the next run.",
        _ => null,
    };
}
