using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Tilt;

public static class TiltSummaryReport
{
    private const int Columns = 3;

    public static Report Of(SummarizeTiltResponse response)
    {
        var figure =
            new Figure("Each gain with its 95% interval, against the table's angle. Each colour is a subject.");
        var cells = response.Subjects.SelectMany(
            (matrix, subject) => matrix.Cells.Select(cell => (Subject: subject, Cell: cell)));
        foreach (var input in cells.GroupBy(each => each.Cell.Input))
        {
            foreach (var row in input.GroupBy(each => each.Cell.Output).Chunk(Columns))
            {
                figure.Row([.. row.Select(output => Gains([.. output], response.Subjects.Count))]);
            }
        }

        var changes = response.Subjects.SelectMany(
            matrix => TiltTables.SignChanges(matrix).Select(text => (matrix.Subject, text)));
        ReportTable[] tables =
            [TiltTables.Conditions(response), ReportTable.OfFacts("Sign changes", changes),
                .. response.Subjects.Select(TiltTables.Matrix)];
        return new Report("Tilt-table gains")
        {
            Figure = figure,
            Tables = [.. tables.Where(table => table.Rows.Count > 0)],
            Methods =
                "Each gain comes from an experiment in which one input moved. Over subjects, test R² was "
                + "compared with 0, and with and without the sigmoid, by Wilcoxon's signed-rank test, "
                + "and the structures' counts by a χ² test.",
        };
    }

    private static Panel Gains(List<(int Subject, TiltCell Cell)> cells, int subjects)
    {
        var first = cells[0].Cell;
        var angle = new Axis("Angle (deg)") { Min = -5, Max = 90, Step = 20 };
        var panel = new Panel(angle, Axis.Titled("Gain", first.Models[0].Gain.Unit))
        {
            Title = $"{first.Input} to {first.Output}",
            Height = 120,
        };
        panel.HorizontalLine(0);
        foreach (var (subject, cell) in cells)
        {
            // Subjects stand a little apart, so that their intervals do not hide each other.
            var shift = 4 * (subject - (subjects - 1) / 2.0) / subjects;
            double[] angles = [.. cell.Models.Select(model => model.Angle + shift)];
            var (gains, ink) = (cell.Models.Select(model => model.Gain).ToList(), Inks.At(subject));
            panel.ErrorBars(
                angles, gains.Select(g => g.HasLow ? g.Low : g.Value), gains.Select(g => g.HasHigh ? g.High : g.Value),
                ink: ink)
                .Line(angles, gains.Select(gain => gain.Value), ink: ink, stroke: Stroke.Thin)
                .Points(angles, gains.Select(gain => gain.Value), ink: ink);
        }

        return panel;
    }
}
