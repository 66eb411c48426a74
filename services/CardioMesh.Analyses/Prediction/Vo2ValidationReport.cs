using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Prediction;

public static class Vo2ValidationReport
{
    private const int MaxTraces = 24;
    private const int TracesPerRow = 2;

    public static Report Of(Vo2Validation validation) => new("Validation of a VO2 model")
    {
        Figure = validation.Traces.Count > 0 ? Draw(validation) : null,
        Tables = [.. Vo2Tables.Of(validation)],
        Methods = Methods(validation.Options, validation.Subjects.Count),
    };

    private static string Methods(Vo2TrainingOptions options, int subjects) =>
        $"A {options.Model} model of oxygen uptake per kg was trained on {string.Join(", ", options.Features)}. "
        + $"The {subjects} subjects were held out "
        + (options.Folds == subjects ? "one at a time" : $"in {options.Folds} groups")
        + ". Scaling, hyperparameters and the 95% prediction intervals were fitted anew each time, on the other "
        + "subjects alone. Predictions were scored against "
        + (options.Model is "steady" ? "the mean VO2 of each stage's last minute" : "unfiltered measured VO2")
        + ". Limits of agreement are the bias ± 1.96 standard deviations of all differences.";

    private static Figure Draw(Vo2Validation validation)
    {
        var shown = Math.Min(validation.Traces.Count, MaxTraces);
        var figure = new Figure(
            "Held-out predictions: their agreement with measured VO2, each subject's error, and "
            + $"{(shown < validation.Traces.Count ? $"the first {shown}" : "the")} subjects' predicted (blue, with "
            + "the 95% interval) and measured (grey) VO2 in mL/kg/min.")
        { Width = 900 };
        figure.Row(BlandAltman(validation)).Row(Errors(validation));
        var (time, vo2) = (new Axis("Time (min)"), new Axis("mL/kg/min") { Min = 0 });
        foreach (var row in validation.Traces.Take(shown).Chunk(TracesPerRow))
        {
            figure.Row(row.Select(trace => Trace(trace, time, vo2)));
        }

        return figure;
    }

    private static Panel BlandAltman(Vo2Validation validation)
    {
        var pairs = validation.Traces.SelectMany(trace => trace.Predicted.Zip(trace.Measured)).ToList();
        var overall = validation.Overall;
        return new Panel("Mean of predicted and measured (mL/kg/min)", "Predicted - measured (mL/kg/min)")
            .Points(
                pairs.Select(p => (p.First + p.Second) / 2),
                pairs.Select(p => p.First - p.Second),
                "",
                Ink.Grey,
                Symbol.SmallDot)
            .HorizontalLine(overall.Bias, $"bias {overall.Bias:0.00}", Ink.Blue, Stroke.Solid)
            .HorizontalLine(
                overall.LowerLimit,
                $"limits {overall.LowerLimit:0.0} to {overall.UpperLimit:0.0}",
                Ink.Vermilion,
                Stroke.Dashed)
            .HorizontalLine(overall.UpperLimit, "", Ink.Vermilion, Stroke.Dashed);
    }

    private static Panel Errors(Vo2Validation validation)
    {
        var subjects = new Axis("Subject") { Categories = [.. validation.Subjects.Select(score => score.Subject)] };
        var panel = new Panel(subjects, new Axis("RMSE (mL/kg/min)") { Min = 0 }) { Height = 130 }
            .Bars(
                validation.Subjects.Select((_, index) => (double)index),
                validation.Subjects.Select(score => score.Rmse));
        foreach (var (index, baseline) in validation.Baselines.Index())
        {
            panel.HorizontalLine(baseline.MeanRmse, $"baseline: {baseline.Name}", Inks.At(index + 1), Stroke.Dashed);
        }

        return panel;
    }

    private static Panel Trace(Vo2Trace trace, Axis time, Axis vo2)
    {
        double[] minutes = [.. trace.Times.Select(seconds => seconds / 60)];
        return new Panel(time, vo2) { Title = trace.Subject, Height = 90 }
            .Band(minutes, trace.Low, trace.High)
            .Line(minutes, trace.Measured, ink: Ink.Grey, stroke: Stroke.Thin)
            .Line(minutes, trace.Predicted, stroke: Stroke.Thin);
    }
}
