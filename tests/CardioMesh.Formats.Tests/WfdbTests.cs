using CardioMesh.Core;

namespace CardioMesh.Formats.Tests;

public sealed class WfdbTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    [Theory]
    [InlineData("rec.hea")]
    [InlineData("rec.dat")]
    public void A_record_with_an_odd_date_and_a_slash_in_a_unit_is_read_from_either_file(string name)
    {
        var file = ReadRecord(Samples.WfdbHeader, Samples.WfdbSignals, name);

        Assert.Equal([80, 120, 100], file.Values("bp"));
        Assert.Equal([0, 0.004, 0.008], file.Times("bp"));
        Assert.Equal([5.5, 6], file.Values("cardiac_output"));
        Assert.Equal([0, 0.008], file.Times("cardiac_output"));
        Assert.Equal(60, file.Signals.Subject.Age);
    }

    [Theory]
    [InlineData("16", "0100FEFF")]
    [InlineData("16+2", "99990100FEFF")]
    [InlineData("16:1", "99990100FEFF")]
    [InlineData("24", "010000FEFFFF")]
    [InlineData("32", "01000000FEFFFFFF")]
    [InlineData("61", "0001FFFE")]
    [InlineData("80", "817E")]
    [InlineData("160", "0180FE7F")]
    [InlineData("212", "01F0FE")]
    public void Each_format_gives_the_same_signed_samples(string format, string hex)
    {
        var file = ReadRecord($"rec 1 100\nrec.dat {format}  2 12 1 0 0 0 ECG lead II", Convert.FromHexString(hex));

        Assert.Equal([0, -1.5], file.Values("ecg_lead_ii"));
        Assert.Equal("mV", file.Channel("ecg_lead_ii").Unit);
    }

    [Fact]
    public void File_names_may_have_changed_case() =>
        Assert.Equal([1, 2], ReadRecord("REC 1 100 2\nREC.DAT 16 1 16 0 0 0 0 x", [1, 0, 2, 0], "rec.dat").Values("x"));

    [Fact]
    public void A_wrong_checksum_is_flagged()
    {
        Assert.Empty(ReadRecord("rec 1 100 2\nrec.dat 16 1 16 0 1 3 0 x", [1, 0, 2, 0]).Warnings);
        ReadRecord("rec 1 100 2\nrec.dat 16 1 16 0 1 4 0 x", [1, 0, 2, 0]).Warns("checksum");
    }

    [Theory]
    [InlineData("rec 1 100 2000000000\nrec.dat 16", "rec.dat holds 2 of its 2,000,000,000 frames")]
    [InlineData("rec 1 100 2\nother.dat 16", "other.dat is missing")]
    [InlineData("rec 1 100 2\n../rec.dat 16", "in another folder")]
    [InlineData("rec 1 100 2\nrec.dat 516", "format 516 is not supported")]
    [InlineData("rec 2 100 2\nrec.dat 16", "announces 2 signals and describes 1")]
    [InlineData("rec 300 100 2\nrec.dat 16", "MaxChannels")]
    [InlineData("rec/2 1 100 20\nrec_1 10\nrec_2 10", "rec_1.hea is missing")]
    public void A_record_that_cannot_be_read_says_why(string header, string message) =>
        Assert.Contains(message, Assert.Throws<RefusalException>(() => ReadRecord(header, [1, 0, 2, 0])).Message);

    public void Dispose() => folder.Dispose();

    private FileContents ReadRecord(string header, byte[] signals, string name = "rec.hea")
    {
        folder.Write("rec.hea", header);
        File.WriteAllBytes(folder.PathOf("rec.dat"), signals);
        return SignalFile.Read(folder.PathOf(name), ReadOptions.Default);
    }
}
