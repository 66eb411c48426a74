using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Tilt;

/// <summary>Tilt-table results in writing, the same on a terminal and in a report.</summary>
public static class TiltTables
{
    public static string Label(TiltModel model) =>
        model is { Input: "angle", Sigmoid: false } ? $"{model.Output}, no sigmoid" : model.Output;

    public static ReportTable Models(IdentifyTiltResponse response) => new(
        $"Response to {response.Options.Input}",
        ["output", "model", "gain (95% interval)", "responds", "delay (s)", "tau (s)", "settles (s)", "SDNR",
            "test R²"],
        [
            .. response.Models.Select(model => new[]
            {
                Label(model),
                model.A.Count == 0 ? model.Structure : $"{model.Structure} {model.A.Count},{model.B.Count}",
                EstimateText.InLine(model.Gain),
                model.Responds ? "yes" : "no",
                Number(model.A.Count > 0, model.Delay, "0.0"),
                Number(model.HasTimeConstant, model.TimeConstant, "0.0"),
                Number(model.HasSettlingTime, model.SettlingTime, "0"),
                Number(model.HasSdnr, model.Sdnr, "0.0"),
                Number(model.HasTestR2, model.TestR2, "0.000"),
            }),
        ]);

    public static ReportTable Matrix(TiltMatrix matrix)
    {
        string[] outputs = [.. matrix.Cells.Select(cell => cell.Output).Distinct()];
        var rows =
            from cell in matrix.Cells
            from model in cell.Models
            group (cell, model) by (cell.Input, Angle: Number(model.HasAngle, model.Angle, "0")) into row
            select (string[])[row.Key.Input, row.Key.Angle, .. outputs.Select(output => Gains(row, output))];
        return new ReportTable($"Gains of {matrix.Subject}", ["input", "angle (deg)", .. outputs], [.. rows]);

        static string Gains(IEnumerable<(TiltCell Cell, TiltModel Model)> row, string output) =>
            string.Join(
                "; ",
                row.Where(each => each.Cell.Output == output).Select(each => EstimateText.InLine(each.Model.Gain)));
    }

    public static IEnumerable<string> SignChanges(TiltMatrix matrix) =>
        matrix.Cells.Where(cell => cell.ChangesSign).Select(cell =>
            $"The gain from {cell.Input} to {cell.Output} changes sign"
            + (cell.ClearlyChangesSign ? ", beyond its intervals." : ", but an interval includes zero."));

    public static ReportTable Conditions(SummarizeTiltResponse response) => new(
        "Cohort",
        ["input", "angle (deg)", "output", "respond", "median test R²", "p", "sigmoid adds", "p", "structures", "χ² p"],
        [
            .. response.Conditions.Select(condition => new[]
            {
                condition.Input,
                Number(condition.HasAngle, condition.Angle, "0"),
                condition.Output,
                $"{condition.ResponderCount} of {condition.SubjectCount}",
                Number(condition.HasMedianTestR2, condition.MedianTestR2, "0.000"),
                Number(condition.HasTestR2P, condition.TestR2P, "G2"),
                Number(condition.HasSigmoidAdvantage, condition.SigmoidAdvantage, "0.000"),
                Number(condition.HasSigmoidP, condition.SigmoidP, "G2"),
                string.Join(
                    ", ",
                    condition.Structures.Where(each => each.Value > 0).Select(each => $"{each.Key} {each.Value}")),
                Number(true, condition.StructuresP, "G2"),
            }),
        ]);

    public static ReportTable Beats(DetectBeatsResponse response)
    {
        var good = response.Beats.Where(beat => beat.Good).ToList();
        (string Name, double[] Values)[] rows =
        [
            ("hr (bpm)", [.. good.Where(beat => beat.HasHr).Select(beat => beat.Hr)]),
            ("systolic (mmHg)", [.. good.Select(beat => beat.Systolic)]),
            ("diastolic (mmHg)", [.. good.Select(beat => beat.Diastolic)]),
        ];
        return new ReportTable(
            $"{response.Beats.Count} beats, {good.Count} of them good",
            ["", "median", "least", "greatest"],
            [
                .. from row in rows
                   where row.Values.Length > 0
                   let spread = Core.Statistics.Description.Of(row.Values)
                   select new[] { row.Name, $"{spread.Median:0.0}", $"{spread.Minimum:0.0}", $"{spread.Maximum:0.0}" },
            ]);
    }

    private static string Number(bool known, double value, string format) => known ? value.ToString(format, null) : "-";
}
