namespace CardioMesh.Formats.Tests;

public class WorkbookTests
{
    private static readonly object[][] Breaths = [["t", "VO2"], ["s", "L/min"], [2, 1.25], [5, 1.5]];

    [Fact]
    public void An_xls_is_read_whatever_its_name()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder.PathOf("test.xlsx"), Workbooks.Xls(Breaths));

        Assert.Equal([1250, 1500], SignalFile.Read(folder.PathOf("test.xlsx"), ReadOptions.Default).Values("vo2"));
    }

    [Fact]
    public void Data_on_the_second_sheet_is_found_with_the_subject_from_the_first()
    {
        var file = Read(Workbooks.Xlsx([["Weight (kg)", 71.5]], Breaths));

        Assert.Equal([1250, 1500], file.Values("vo2"));
        Assert.Equal(71.5, file.Signals.Subject.Mass);
    }

    [Fact]
    public void A_sheet_can_be_chosen()
    {
        var workbook = Workbooks.Xlsx([["t (s)", "HR"], [0, 80]], Breaths);

        Assert.Equal(["hr"], Read(workbook, new() { Sheet = "sheet1" }).Names());
        Assert.EndsWith("one of: Sheet1, Sheet2.", Refusal(workbook, new() { Sheet = "Data" }));
    }

    [Fact]
    public void Typed_times_and_dates_give_seconds()
    {
        var (start, step) = (new DateTime(2024, 1, 5, 23, 59, 58), TimeSpan.FromSeconds(4.5));

        Assert.Equal([4.5, 9], Read(Workbooks.Xlsx([["t", "HR"], [step, 80], [2 * step, 81]])).Times("hr"));
        Assert.Equal([0, 4.5], Read(Workbooks.Xlsx([["t", "HR"], [start, 80], [start + step, 81]])).Times("hr"));
    }

    [Fact]
    public void An_error_cell_is_missing_with_its_row_and_column()
    {
        var file = Read(Workbooks.Xlsx([.. Breaths, [7, "#DIV/0!"], [9, "1,75"]]));

        Assert.Equal([1250, 1500, 1750], file.Values("vo2"));
        file.Warns("Row 5, column 'VO2 (L/min)'");
    }
}
