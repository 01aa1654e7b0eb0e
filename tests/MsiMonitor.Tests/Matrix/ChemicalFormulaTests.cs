using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Matrix;

public class ChemicalFormulaTests
{
    [Theory]
    [InlineData("H2O", 18.010565)]
    [InlineData("C7H6O4", 154.026609)]
    [InlineData(" C₇ H₆ O₄", 154.026609)]
    [InlineData("(HO)2C6H3COOH", 154.026609)]
    [InlineData("((CH3)3C)2O", 130.135765)]
    [InlineData("NaCl", 57.958622)]
    public void The_monoisotopic_mass_is_the_tabulated_one(string text, double mass) =>
        Assert.Equal(mass, ChemicalFormula.Parse(text).MonoisotopicMass, 0.000002);

    [Theory]
    [InlineData("")]
    [InlineData("c7h6o4")]
    [InlineData("C7H604X")]
    [InlineData("C7H6O4+")]
    [InlineData("2H2O")]
    [InlineData("C0")]
    [InlineData("C99999999999")]
    [InlineData("(CH3")]
    [InlineData("CH3)2")]
    [InlineData("DMACA")]
    public void Anything_else_is_refused_by_name(string text) =>
        Assert.Contains($"'{text}'", Assert.Throws<UnusableInputException>(() => ChemicalFormula.Parse(text)).Message);
}
