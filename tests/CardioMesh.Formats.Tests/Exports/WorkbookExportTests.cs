using System.IO.Compression;
using CardioMesh.Core;
using CardioMesh.Formats.Exports;
using CsCheck;

namespace CardioMesh.Formats.Tests.Exports;

public sealed class WorkbookExportTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("=1+1"), InlineData("@SUM(A1)"), InlineData("007"), InlineData("<f>&amp;</f>"), InlineData("_x0041_")]
    [InlineData("a\u0001b"), InlineData("VO₂ 💨")]
    public async Task Text_stays_that_text_and_is_never_a_formula(string text)
    {
        Assert.Equal([[text], [text]], await RoundTripAsync([[text], [text]]));

        using var zip = ZipFile.OpenRead(folder.PathOf("book.xlsx"));
        using var sheet = new StreamReader(zip.GetEntry("xl/worksheets/sheet1.xml").Open());
        Assert.DoesNotContain("<f>", sheet.ReadToEnd());
    }

    [Fact]
    public Task Numbers_come_back_exactly() => Gen.Double[-1e12, 1e12].Array[1, 20].SampleAsync(
        async numbers =>
        {
            object[][] rows = [["x"], .. numbers.Select(number => new object[] { number })];
            Assert.Equal(rows, await RoundTripAsync(rows));
        },
        seed: "0000000000001",
        iter: 20,
        threads: 1);

    private async Task<IReadOnlyList<object[]>> RoundTripAsync(object[][] rows)
    {
        await AtomicFile.WriteAsync(
            folder.PathOf("book.xlsx"), file => Workbook.WriteAsync(file, new Sheet("One", rows)));
        return Assert.Single(Workbook.Read(folder.PathOf("book.xlsx"), Limits.Default)).Rows;
    }
}
