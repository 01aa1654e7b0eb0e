using System.IO.Compression;
using System.Text;
using MsiMonitor.Analysis.Factors.Mcr;
using MsiMonitor.Analysis.Factors.Poisson;
using MsiMonitor.Analysis.Images;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.Factors;

public sealed class UnmixingCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly Mixtures _truth = new(400);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task What_lpm_writes_it_fits_to_another_run_with_the_stored_scale()
    {
        Mixtures.Write(_folder["reference.csv"], _truth.Table(scale: 5));
        Mixtures.Write(_folder["today.csv"], _truth.Table(scale: 10));

        var trained = await CommandResult.RunAsync("lpm", _folder["reference.csv"], "--components", "3", "--without", "2", "--out", _folder["a"]);
        var applied = await CommandResult.RunAsync("lpm", _folder["today.csv"], "--spectra", _folder["a/spectra.csv"], "--out", _folder["b"], "--json");

        Assert.All(["can be trusted", "Spread exponent 0."], text => Assert.Contains(text, trained.Output));
        Assert.Equal("x,y,q1,q2,q3,sd1,sd2,sd3,chi2,df,p,pWithout2", File.ReadLines(_folder["a/pixels.csv"]).First());
        Assert.Equal(8, Directory.GetFiles(_folder["a/maps"], "*.png").Length);
        Assert.Equal(5, applied.Json.GetProperty("scale").GetDouble(), 0.4);
        Assert.Equal(2, applied.Json.GetProperty("chi2PerDf").GetDouble(), 0.2);
    }

    [Fact]
    public async Task Mcr_keeps_runs_of_one_name_apart_and_names_peaks_tentatively()
    {
        // PC(34:1) is C42H82NO8P, and its [M+K]+ is 798.5410; DHB's [2M+H-2H2O]+ is 273.0394.
        var table = _truth.Table().Select([0, 1, 2, 3]) with { Mz = [273.0394, 500, 798.5420, 900] };
        Directory.CreateDirectory(_folder["more"]);
        Array.ForEach(["=run.csv", "more/=run.csv"], name => Mixtures.Write(_folder[name], table));
        File.WriteAllText(_folder["lipids.csv"], "LM_ID;COMMON_NAME;FORMULA;EXACT_MASS\n1;=PC(34:1);C42H82NO8P;\n2;odd;C2R;\n");

        var result = await CommandResult.RunAsync(
            "mcr", _folder["=run.csv"], _folder["more/=run.csv"], "--matrix", "DHB", "--compounds", _folder["lipids.csv"], "--out", _folder["out"]);

        var peaks = File.ReadAllText(_folder["out/peaks.csv"]);
        Assert.All([",'=PC(34:1),[M+K]+,1.2", ",DHB (matrix),[2M+H-2H2O]+,"], text => Assert.Contains(text, peaks));
        Assert.Equal(["run", "'=run (1)", "'=run (2)"], File.ReadLines(_folder["out/pixels.csv"]).Select(line => line.Split(',')[0]).Distinct());
        Assert.Contains("1 compounds have neither", result.Output);
    }

    [Theory]
    [InlineData("--components 0", "--components")]
    [InlineData("--components 2 --without 3", "2 components")]
    [InlineData("--spectra MODEL --components 2", "leave out")]
    [InlineData("--spectra MODEL", "line 3")]
    [InlineData("--spectra OUT/spectra.csv", "would change the input")]
    public async Task Unusable_arguments_get_one_sentence(string args, string cause)
    {
        Mixtures.Write(_folder["run.csv"], _truth.Table());
        File.WriteAllText(_folder["model.csv"], "mz,c1\n500,1\n501,-1\n");
        Directory.CreateDirectory(_folder["out"]);
        File.Copy(_folder["model.csv"], _folder["out/spectra.csv"]);
        var own = args.Split(' ').Select(arg => arg.Replace("MODEL", _folder["model.csv"]).Replace("OUT", _folder["out"]));

        var result = await CommandResult.RunAsync(["lpm", _folder["run.csv"], "--out", _folder["out"], .. own]);

        Assert.Equal(3, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [Fact]
    public async Task A_smaller_model_leaves_no_map_of_the_one_before_and_no_other_file_goes()
    {
        Mixtures.Write(_folder["run.csv"], _truth.Table());
        await CommandResult.RunAsync("mcr", _folder["run.csv"], "--components", "3", "--out", _folder["out"]);
        File.Copy(_folder["out/maps/c3.png"], _folder["out/maps/mine.png"]);

        await CommandResult.RunAsync("mcr", _folder["run.csv"], "--components", "2", "--out", _folder["out"]);

        Assert.Equal(["c1.png", "c2.png", "mine.png"], Directory.GetFiles(_folder["out/maps"]).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("mz,c1,c3\n500,1,1\n", "without a gap")]
    [InlineData("mz,c1\n500,0,25\n", "more cells")]
    public void A_model_that_would_be_misread_is_refused(string text, string cause)
    {
        File.WriteAllText(_folder["model.csv"], text);

        Assert.Contains(cause, Assert.Throws<UnusableInputException>(() => StoredModel.Read(_folder["model.csv"])).Message);
    }

    [Fact]
    public void A_models_scale_is_read_in_any_encoding()
    {
        File.WriteAllText(_folder["model.csv"], "mz,c1\n500,1\n");
        File.WriteAllText(_folder["model.json"], """{"formatVersion": 1, "scale": 2.5}""", Encoding.Unicode);

        Assert.Equal(2.5, StoredModel.Read(_folder["model.csv"]).Scale);
    }

    [Fact]
    public void Compounds_may_have_spaces_in_their_headings()
    {
        File.WriteAllText(_folder["good.csv"], "Compound Name,ExactMass\n\"lipid 1,2\",500\n");

        var ion = Identification.ReadCompounds(_folder["good.csv"], Polarity.Positive).Ions[0];

        Assert.Equal(("lipid 1,2", 501.0073), (ion.Name, Math.Round(ion.Mz, 4)));
    }

    [Theory]
    [InlineData("name,mass\nlipid 1,2,500\n", "line 2")]
    [InlineData("name,mass\nlipid,heavy\n", "no row has")]
    public void A_compound_list_that_would_be_misread_is_refused(string text, string cause)
    {
        File.WriteAllText(_folder["bad.csv"], text);

        Assert.Contains(cause, Assert.Throws<UnusableInputException>(() => Identification.ReadCompounds(_folder["bad.csv"], default)).Message);
    }

    [Fact]
    public void A_map_is_a_palette_png_with_unmeasured_pixels_in_the_transparent_entry()
    {
        var png = MapPicture.Png(new IonImage(3, 1, [0, double.NaN, 99]), 0, 10, minSide: 6);

        using var rows = new MemoryStream();
        new ZLibStream(new MemoryStream(png[(png.AsSpan().IndexOf("IDAT"u8) + 4)..]), CompressionMode.Decompress).CopyTo(rows);
        Assert.Equal([0, 0, 0, 255, 255, 254, 254, 0, 0, 0, 255, 255, 254, 254], rows.ToArray());
        Assert.Equal([0x49, 0x45, 0x4E, 0x44, 0xAE, 0x42, 0x60, 0x82], png[^8..]);
    }
}
