using MsiMonitor.Analysis.Matrix;
using MsiMonitor.Spectra;

namespace MsiMonitor.Tests.Matrix;

public class MatrixLibraryTests
{
    // DHB, DAN, norharmane, DHAP and most of CHCA and 9-AA are from METASPACE's lists; the rest were calculated apart from this code.
    [Theory]
    [InlineData("DHB", '+', new[] { 137.0233, 155.0339, 273.0394, 409.0554, 545.0715, 681.0875, 817.1035 })]
    [InlineData("DHB", '-', new[] { 153.0193, 307.0459, 329.0279, 345.0018 })]
    [InlineData("CHCA", '+', new[] { 190.0499, 212.0318, 228.0058, 401.0744, 650.0548, 172.0393, 379.0925 })]
    [InlineData("CHCA", '-', new[] { 188.0353, 144.0455, 377.0779 })]
    [InlineData("9-AA", '+', new[] { 195.0917 })]
    [InlineData("9-AA", '-', new[] { 193.0771, 385.1459, 383.1302, 577.2146, 229.0538 })]
    [InlineData("DAN", '+', new[] { 158.0838, 157.0760, 181.0736, 315.1604 })]
    [InlineData("DAN", '-', new[] { 157.0771, 156.0693, 313.1459, 311.1302 })]
    [InlineData("norharmane", '+', new[] { 169.0760, 337.1448, 505.2135 })]
    [InlineData("norharmane", '-', new[] { 167.0615, 335.1302, 333.1146, 503.1990, 669.2521 })]
    [InlineData("DHAP", '+', new[] { 153.0546, 175.0366, 191.0105, 305.1020 })]
    [InlineData("DHAP", '-', new[] { 151.0401, 303.0874, 455.1348 })]
    [InlineData("NEDC", '+', new[] { 187.1230 })]
    [InlineData("NEDC", '-', new[] { 221.0851, 185.1084 })]
    [InlineData("sinapinic acid", '+', new[] { 207.0652, 225.0757, 247.0577, 449.1442 })]
    [InlineData("sinapinic acid", '-', new[] { 223.0612, 447.1297 })]
    [InlineData("MBT", '+', new[] { 167.9936, 334.9800 })]
    [InlineData("MBT", '-', new[] { 165.9791 })]
    [InlineData("dithranol", '+', new[] { 226.0624, 227.0703, 249.0522 })]
    [InlineData("dithranol", '-', new[] { 225.0557 })]
    public void The_ions_have_their_reference_masses(string name, char sign, double[] masses)
    {
        var polarity = sign == '+' ? Polarity.Positive : Polarity.Negative;
        var ions = MatrixLibrary.Find(name)!.Ions.Where(ion => ion.Polarity == polarity);

        // The electron weighs 0.00055, so leaving it out would fail.
        Assert.All(masses, mz => Assert.Contains(ions, ion => Math.Abs(ion.Mz - mz) < 0.0001));
    }

    [Theory]
    [InlineData("2,5-dihydroxybenzoic acid 30 mg/mL", "DHB")]
    [InlineData("dhb", "DHB")]
    [InlineData("brain_DHB40_pos", "DHB")]
    [InlineData("Super-DHB", "DHB")]
    [InlineData("sprayed by Dan, 2.5 DHB", "DHB")]
    [InlineData("HCCA", "CHCA")]
    [InlineData("α-cyano", "CHCA")]
    [InlineData("alpha-Cyano-4-hydroxycinnamic acid", "CHCA")]
    [InlineData("CHCA/DHB 1:1", "CHCA")]
    [InlineData("9AA", "9-AA")]
    [InlineData("9‑aminoacridine", "9-AA")]
    [InlineData("1,5-DAN", "DAN")]
    [InlineData("dan", "DAN")]
    [InlineData("1,5-Diaminonaphthalene, sublimed", "DAN")]
    [InlineData("Norharman", "norharmane")]
    [InlineData("2,5-DHAP", "DHAP")]
    [InlineData("2',5'-dihydroxyacetophenone", "DHAP")]
    [InlineData("N-(1-Naphthyl)ethylenediamine dihydrochloride", "NEDC")]
    [InlineData("10 mg/mL SA in 60% ACN", "sinapinic acid")]
    [InlineData("3,5-dimethoxy-4-hydroxycinnamic acid", "sinapinic acid")]
    [InlineData("2-mercaptobenzothiazole", "MBT")]
    [InlineData("Anthralin", "dithranol")]
    [InlineData("", null)]
    [InlineData("ABUNDANT dansyl SAMPLE", null)]
    [InlineData("neither sprayed nor sublimed", null)]
    [InlineData("2,4,6-trihydroxyacetophenone", null)]
    [InlineData("α-cyano-4-chlorocinnamic acid", null)]
    [InlineData("5-chloro-2-mercaptobenzothiazole (CMBT)", null)]
    [InlineData("DMACA", null)]
    public void Free_text_names_a_matrix_or_none(string text, string? expected) => Assert.Equal(expected, MatrixLibrary.Find(text)?.Name);

    [Fact]
    public void A_users_own_matrix_gets_the_common_adducts()
    {
        // DMACA, by hand: 11 x 12 + 13 x 1.007825 + 14.003074 + 2 x 15.994915 = 191.094629, and a proton is 1.007276.
        var ions = MaldiMatrix.FromFormula("DMACA", "C11H13NO2").Ions.ToDictionary(ion => ion.Label, ion => ion.Mz);

        Assert.Equal(192.101905, ions["[M+H]+"], 0.00001);
        Assert.Equal(381.181982, ions["[2M-H]-"], 0.00001);
    }

    [Fact]
    public void A_matrix_without_oxygen_loses_no_water() =>
        Assert.DoesNotContain(MaldiMatrix.FromFormula("own", "C17H18N2").Ions, ion => ion.Label.Contains("H2O"));

    [Theory]
    [InlineData("2,5-DHB", "DHB")]
    [InlineData("C11H13NO2", "C11H13NO2")]
    [InlineData("C₆₀", "C₆₀")]
    [InlineData("CHCN", null)]
    [InlineData("batch 7", null)]
    public void A_matrix_is_named_from_the_list_or_by_a_formula_with_a_digit(string text, string? name) =>
        Assert.Equal(name, MatrixLibrary.Named(text)?.Name);
}
