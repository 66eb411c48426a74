using System.Buffers.Binary;
using CardioMesh.Core;

namespace CardioMesh.Formats.Tests;

public class RefusalTests
{
    private static readonly ReadOptions OneMegabyte = new() { Limits = new Limits { MaxFileBytes = 1 << 20 } };

    [Theory]
    [InlineData("", "The file is empty")]
    [InlineData("\0\0\0\0\0\0\0\0", "empty or binary")]
    [InlineData("\u0001\u0002\u0003\u0004abc\u0005\u0006", "binary")]
    [InlineData("%PDF-1.7", "PDF")]
    [InlineData("{\"time\": [1, 2]}", "JSON")]
    [InlineData("<html><table><tr><td>t</td></tr></table></html>", "XML or HTML")]
    [InlineData("Dear colleague,\nthe data follow tomorrow.\n", "No table with a header was found")]
    [InlineData("time (s),vo2 (mL/min)\n", "No row under the header in row 1 has a time")]
    [InlineData("time (s),hr\n0,0\n1,0\n", "times but no values")]
    [InlineData("time (s),vo2 (mL/min),hr\n0,900,80\n2,91", "it ends in the middle of row 3")]
    [InlineData("time (s),0,5,10\nhr,80,81,82\n", "Time runs along row 1")]
    [InlineData("Min,Sec,hr\n0,58,80\n1,2,81\n1,6,82\n", "split between the columns 'Min' and 'Sec'")]
    [InlineData("subject,t (s),hr\na,0,80\nb,0,60\n", "Row 3: column 'subject' changes")]
    public void A_file_that_holds_no_whole_table_is_refused_with_the_cause(string text, string message) =>
        Assert.Contains(message, Refusal(text));

    [Fact]
    public void Workbooks_and_XML_that_are_cut_short_are_refused()
    {
        Assert.Contains("workbook is damaged or cut short", Refusal(Workbooks.Xlsx([["t", "hr"], [0, 80]])[..^30]));
        Assert.Contains("XML file is damaged or cut short", Refusal(Samples.Tcx[..^60]));
        Assert.Contains("XML file is damaged or cut short", Refusal(Samples.XmlSpreadsheet[..^20]));
    }

    [Fact]
    public void A_zip_archive_that_is_no_workbook_is_refused() =>
        Assert.Contains("not an Excel workbook", Refusal(Workbooks.Zip(("test.csv", "t,hr\n0,80"))));

    [Theory]
    [InlineData(Samples.Tcx)]
    [InlineData(Samples.XmlSpreadsheet)]
    public void Entities_are_neither_fetched_nor_expanded(string xml)
    {
        using var folder = new TemporaryFolder();
        var other = new Uri(folder.Write("other", "51"));
        var body = xml[xml.IndexOf('\n')..].Replace(">120<", ">&a;<").Replace(">51<", ">&a;<");

        Assert.Contains("never expanded", Refusal($"<!DOCTYPE x [<!ENTITY a SYSTEM '{other}'>]>{body}"));
        Assert.Contains("never expanded", Refusal($"<!DOCTYPE x [<!ENTITY b '5'><!ENTITY a '&b;&b;'>]>{body}"));
    }

    [Fact]
    public void A_file_past_the_size_limit_names_the_limit() =>
        Assert.Equal(
            "The file has 1,048,577 bytes, over the limit of 1,048,576. Use less, "
            + "or raise CARDIOMESH_Limits__MaxFileBytes.",
            Refusal(new byte[(1 << 20) + 1], OneMegabyte));

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused() =>
        Assert.StartsWith("The workbook unpacks to", Refusal(Workbooks.XlsxOf(new string(' ', 2 << 20)), OneMegabyte));

    [Fact]
    public void A_workbook_that_understates_its_size_is_not_unpacked_past_it()
    {
        var workbook = Workbooks.XlsxOf(new string(' ', 2 << 20));
        var sheetEntry = workbook.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteInt32LittleEndian(workbook.AsSpan(sheetEntry + 24), 1000);

        Assert.Contains("workbook is damaged", Refusal(workbook, OneMegabyte));
    }

    [Fact]
    public void One_far_off_cell_does_not_make_billions_to_visit() =>
        Assert.Contains(
            "MaxFileBytes", Refusal(Workbooks.XlsxOf("<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>")));

    [Fact]
    public void Channels_are_counted_at_the_header()
    {
        Assert.Equal(256, Read(Table(256)).Signals.Channels.Count);
        Assert.StartsWith("There are 257 channels, over the limit of 256", Refusal(Table(257)));

        static string Table(int channels) =>
            $"t (s){string.Concat(Enumerable.Range(0, channels).Select(n => $",c{n}"))}\n"
            + $"0{string.Concat(Enumerable.Repeat(",1", channels))}\n";
    }

    [Fact]
    public void Reading_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(
            () => Read(Samples.Cart, new() { Cancellation = new CancellationToken(true) }));
}
