namespace MsiMonitor.Simulation.Tissue;

/// <summary>Which pixels the operator chose to measure.</summary>
internal enum Outline
{
    /// <summary>A rectangle inside a larger section.</summary>
    FilledRectangle,

    /// <summary>The section's own outline, without its holes.</summary>
    SectionAlone,

    /// <summary>A rectangle round the section, with background in its margins.</summary>
    SectionOnMatrix,

    /// <summary>The section and a few pixels of background round it.</summary>
    SectionWithRim,

    /// <summary>Two or three sections in a row, each a region of its own, acquired one after another.</summary>
    SectionsSideBySide,

    /// <summary>The same in a column.</summary>
    SectionsStacked,

    /// <summary>Two to four sections within one rectangle, so that lines cross several of them, or none.</summary>
    SectionsInOneRectangle,

    /// <summary>A tissue microarray whose spots are each a region of their own.</summary>
    SpotsApart,

    /// <summary>A tissue microarray within one rectangle.</summary>
    SpotsInOneRectangle,
}
