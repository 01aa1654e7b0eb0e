namespace MsiMonitor.Simulation.Tissue;

internal static class OutlineExtensions
{
    /// <summary>Whether one rectangle is measured round all the tissue.</summary>
    public static bool HasMargins(this Outline outline) =>
        outline is Outline.SectionOnMatrix or Outline.SectionsInOneRectangle or Outline.SpotsInOneRectangle;

    public static bool IsSpots(this Outline outline) => outline is Outline.SpotsApart or Outline.SpotsInOneRectangle;

    public static bool IsSeveral(this Outline outline) =>
        outline.IsSpots() || outline is Outline.SectionsSideBySide or Outline.SectionsStacked or Outline.SectionsInOneRectangle;
}
