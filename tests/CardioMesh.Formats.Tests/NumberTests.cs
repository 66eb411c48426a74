using System.Globalization;
using CardioMesh.Formats.Cells;
using CsCheck;

namespace CardioMesh.Formats.Tests;

public class NumberTests
{
    [Theory]
    [InlineData("12", 12)]
    [InlineData("-.5", -0.5)]
    [InlineData("−3,25", -3.25)]
    [InlineData("+1.5E3", 1500)]
    [InlineData("1,5e-3", 0.0015)]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1 234,5", 1234.5)]
    [InlineData("1\u202f234", 1234)]
    [InlineData("1'234.5", 1234.5)]
    [InlineData("1.234.567", 1234567)]
    [InlineData("12.5 %", 12.5)]
    public void Numbers_are_read_in_every_locale(string text, double expected)
    {
        Assert.True(NumberText.TryParse(text, out var value, out _));
        Assert.Equal(expected, value);
    }

    [Fact]
    public void A_long_table_reads_the_same_with_blanks_around_its_cells()
    {
        string[] odd = ["", "-", "-0", "-3.5", "1.234", "x", "1e3", "12%", "1:30", "."];
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var rows = Enumerable.Range(0, 80).Select(row => new[] { $"{row * 2.5}", $"{900 + row}.5" }).ToList();
            foreach (var cell in random.GetItems(odd, 3))
            {
                rows[random.Next(30, rows.Count)][random.Next(2)] = cell;
            }

            var (bare, padded) = (Read(rows, blank: ""), Read(rows, blank: " "));

            Reading.AssertSame(padded.Signals, bare.Signals);
            Assert.Equal(padded.Warnings, bare.Warnings);
        }

        static FileContents Read(List<string[]> rows, string blank) =>
            Reading.Read($"time (s),x (mm)\n{string.Concat(rows.Select(row => $"{row[0]}{blank},{blank}{row[1]}\n"))}");
    }

    [Theory]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData(">.39")]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("01.02.2024")]
    [InlineData("1,2,3")]
    [InlineData("12 34")]
    [InlineData("120/80")]
    [InlineData("--5")]
    public void Other_text_is_no_number(string text) => Assert.False(NumberText.TryParse(text, out _, out _));

    [Fact]
    public void The_fast_path_rounds_as_the_runtime_does() =>
        Gen.Select(Gen.Double[-1e6, 1e6], Gen.Int[0, 17]).Array[5000].Sample(
            cases => Assert.All(cases, item =>
            {
                var text = item.Item1.ToString($"F{item.Item2}", CultureInfo.InvariantCulture);
                Assert.True(NumberText.TryParse(text, out var value, out _));
                Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
            }),
            seed: "0000000000a1",
            iter: 1);

    [Theory]
    [InlineData("t (s);vo2 (L/min)\n0;0,987\n2;1,234\n")]
    [InlineData("t (s)\tvo2 (L/min)\n0\t0,987\n2\t1,234\n")]
    [InlineData("\"t (s)\",\"vo2 (L/min)\"\n\"0\",\"0,987\"\n\"2\",\"1,234\"\n")]
    [InlineData("t (s),vo2 (mL/min)\n0.0,987\n2.0,\"1,234\"\n")]
    [InlineData("t (s);vo2 (mL/min)\n0,0;987\n2,0;1.234\n")]
    [InlineData("t (s);vo2 (mL/min)\n0;987\n2;1 234\n")]
    [InlineData("sep=|\nt (s)|vo2 (mL/min)\n0|987\n2|1234\n")]
    [InlineData("t (s)   vo2 (L/min)\n  0   0.987\n  2   1.234\n")]
    public void Separators_and_decimal_marks_give_the_same_numbers(string text)
    {
        var file = Read(text);

        Assert.Equal([987, 1234], file.Values("vo2"));
        Assert.Empty(file.Warnings);
    }

    [Theory]
    [InlineData("t (s),vo2 (mL/min)\n0,\"1,100\"\n2,\"1,234\"\n", "thousands")]
    [InlineData("t (s);vo2 (mL/min)\n0;1.100\n2;1.234\n", "thousands")]
    [InlineData("t (s)\tvo2 (L/min)\n0\t1,100\n2\t1,234\n", "decimals")]
    public void Where_only_the_size_tells_the_mark_a_warning_says_so(string text, string reading)
    {
        var file = Read(text);

        Assert.Equal([1100, 1234], file.Values("vo2"));
        file.Warns($"read as {reading}");
    }

    [Fact]
    public void A_mark_that_nothing_settles_is_refused_until_it_is_given()
    {
        const string Text = "t (s)\tforce\n0\t1,100\n2\t1,234\n";

        Assert.StartsWith("Row 2, column 'force': 1,100 may be 1.1 or 1100", Refusal(Text));
        Assert.Equal([1.1, 1.234], Read(Text, new() { DecimalMark = ',' }).Values("force"));
        Assert.Equal([1100, 1234], Read(Text, new() { DecimalMark = '.' }).Values("force"));
    }

    [Fact]
    public void A_point_typed_among_decimal_commas_does_not_make_thousands_of_litres() =>
        Assert.Equal([1250, 1234], Read("t (s);vo2 (L/min)\n0;1,25\n2;1.234\n").Values("vo2"));

    [Fact]
    public void A_column_whose_size_contradicts_the_decimal_mark_is_flagged() =>
        Read("t (s);interval\n0,5;745\n1,5;2,995\n").Warns("Row 3, column 'interval': 2,995 is read as a decimal");

    [Fact]
    public void Unquoted_decimal_commas_between_commas_are_refused() =>
        Assert.StartsWith(
            "Row 2 has 3 cells, but the header in row 1 has 2", Refusal("t (s),vo2 (L/min)\n0,1,25\n2,1,5\n"));

    [Theory]
    [InlineData(">.39")]
    [InlineData("-")]
    [InlineData("n/a")]
    [InlineData("#DIV/0!")]
    [InlineData("NaN")]
    public void One_bad_cell_is_missing_with_its_row_and_column(string cell)
    {
        var file = Read($"t (s),vo2 (mL/min),hr\n0,900,80\n2,{cell},81\n4,950,82\n");

        Assert.Equal([0, 4], file.Times("vo2"));
        Assert.Equal([80, 81, 82], file.Values("hr"));
        Assert.Equal(
            [$"Row 3, column 'vo2 (mL/min)': '{cell}' is not a number, and is taken as missing."], file.Warnings);
    }

    [Theory]
    [InlineData("n/a,900,Rest\n2,910,Rest\n4,920,Rest\n", "row 2")]
    [InlineData("2,910,Rest\n,900,Rest\n4,920,Rest\n", "row 3")]
    public void A_row_without_a_time_is_left_out_with_a_warning(string rows, string place)
    {
        var file = Read($"t (s),vo2 (mL/min),phase\n{rows}");

        Assert.Equal([910, 920], file.Values("vo2"));
        file.Warns($"no usable time in {place}");
    }

    [Fact]
    public void Zero_is_missing_for_heart_rate_and_pressure_but_a_value_for_power_and_speed()
    {
        var file = Read("t (s),hr,sbp,power (W),speed (km/h)\n0,0,0,0,0\n1,80,120,50,4\n");

        Assert.Equal([80], file.Values("hr"));
        Assert.Equal([1], file.Times("sbp"));
        Assert.Equal([0, 50], file.Values("power"));
        Assert.Equal([0, 4], file.Values("speed"));
    }
}
