using System.Text;
using MsiMonitor.Analysis.Regions;
using MsiMonitor.Service.Configuration;
using MsiMonitor.Spectra;
using MsiMonitor.Tests.Support;

namespace MsiMonitor.Tests.BadInput;

public sealed class CodePageTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1251, "кора")]
    [InlineData(936, "肿瘤")]
    [InlineData(932, "コア")]
    [InlineData(949, "종양")]
    public void A_name_in_another_code_page_is_refused_and_not_garbled(int codePage, string name)
    {
        Assert.All(
            Readers(name, CodePage(codePage)), read => Assert.Contains("as UTF-8", Assert.Throws<UnusableInputException>(read).Cause));
        Assert.All([.. Readers(name, new UTF8Encoding(false)), .. Readers(name, Encoding.Unicode)], read => Assert.Equal(name, read()));
    }

    [Theory]
    [InlineData("Größe 50 µm²")]
    [InlineData("coração – l’œil")]
    public void A_Western_name_is_read(string name) => Assert.All(Readers(name, CodePage(1252)), read => Assert.Equal(name, read()));

    [Fact]
    public void A_comment_may_be_in_any() =>
        Assert.EndsWith("data", SettingsFile.Load(Save("lab.toml", "data_folder = 'data' # результаты", CodePage(1251))).DataFolder);

    private static Encoding CodePage(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    private Func<string>[] Readers(string name, Encoding encoding)
    {
        var polygon = $$"""{"type": "Polygon", "coordinates": [], "properties": {"name": "{{name}}"} }""";
        return
        [
            () => RegionMap.Read(Save("regions.csv", $"x,y,region\n1,1,{name}\n", encoding), []).Names.Single(),
            () => RegionMap.Read(Save("regions.geojson", polygon, encoding), []).Names.Single(),
            () => SettingsFile.Load(Save("lab.toml", $"[[instruments]]\nname = '{name}'", encoding)).Instruments.Single().Name,
        ];
    }

    private string Save(string name, string text, Encoding encoding)
    {
        File.WriteAllText(_folder[name], text, encoding);
        return _folder[name];
    }
}
