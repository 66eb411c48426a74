using CardioMesh.Core;
using CardioMesh.Formats.Descriptions;

namespace CardioMesh.Formats.Tests;

public sealed class SavedDeviceTests : IDisposable
{
    private const string Export = "Uhr;Sauerstoff;Puls\n0,5;1,250;80\n1;1,500;90\n";

    private readonly TemporaryFolder folder = new();

    private SavedDevices Devices => new(folder.Root);

    [Fact]
    public void Saved_options_read_another_export_and_a_map_given_then_comes_first()
    {
        var options = Mapping("time=Uhr:min", "vo2=Sauerstoff:L/min") with { DecimalMark = ',' };
        Devices.Save("lab-cart", options, Read(Export, options));
        const string Other = "Puls;Uhr;Sauerstoff;O2\n70;2;2,000;3,000\n";

        var file = Read(Other, ReadOptions.Default.For(Devices.Find("lab-cart")));

        Assert.Equal(("lab-cart", 120, 2000), (file.Format, file.Times("vo2")[0], file.Values("vo2")[0]));
        Assert.Equal(3000, Read(Other, Mapping("vo2=O2:L/min").For(Devices.Find("lab-cart"))).Values("vo2")[0]);
    }

    [Fact]
    public void A_column_saved_by_number_is_doubted_in_a_file_without_its_header()
    {
        var options = Mapping("time=Uhr:min", "vo2=2:L/min");
        Devices.Save("by-number", options, Read(Export, options));

        Read("Uhr;Fluss\n1;1,5\n", ReadOptions.Default.For(Devices.Find("by-number"))).Warns("a column 'Sauerstoff'");
    }

    [Theory]
    [InlineData("""{"version": 1, "name": "x", "map": []}""", "not a device's description")]
    [InlineData("""{"version": 2, "name": "x", "later": 1}""", "newer release")]
    public void A_misspelt_or_newer_description_is_refused(string json, string cause)
    {
        folder.Write("x.json", json);

        Assert.Contains(cause, Assert.Throws<RefusalException>(() => Devices.Find("x")).Message);
    }

    [Fact]
    public void A_name_cannot_lead_out_of_the_folder()
    {
        Assert.Throws<RefusalException>(() => Devices.Save("../x", ReadOptions.Default, Read("t (s),HR\n0,80")));
        Assert.Throws<RefusalException>(() => Devices.Find("../x"));
    }

    [Fact]
    public void A_description_of_version_1_still_reads_its_file()
    {
        var device = SavedDevices.Open(Repository.PathOf("tests/compatibility/device-1.json"));

        Assert.Equal([1250, 1500], Read(Export, ReadOptions.Default.For(device)).Values("vo2"));
    }

    public void Dispose() => folder.Dispose();
}
