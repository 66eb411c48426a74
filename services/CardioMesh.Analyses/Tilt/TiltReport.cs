using CardioMesh.Core.Signals;
using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Tilt;

public static class TiltReport
{
    public static Report Of(IdentifyTiltResponse response) =>
        new("Tilt-table identification")
        {
            Figure = Draw(response),
            Tables = [TiltTables.Models(response), Coefficients(response), .. response.Models.Select(Candidates)],
            Methods = Methods(response),
        };

    private static Figure Draw(IdentifyTiltResponse response)
    {
        var first = response.Models[0];
        var tested = response.Models.FirstOrDefault(model => model.TestTrace is not null)?.TestTrace;
        var figure = new Figure(
            "Each output and its model's simulation from the input alone, in the window that the model was chosen on"
            + (tested is null ? "." : " (A) and in the test span (B)."));
        Axis window = "Time in the window (s)", test = "Time in the test span (s)";
        foreach (var models in response.Models.GroupBy(model => model.Output))
        {
            Axis y = ChannelText.Titled(models.Key, models.First().OutputUnit);
            var left = Output(window, y, models, model => model.WindowTrace, labelled: models.Key == first.Output);
            figure.Row(
                tested is null ? [left] : [left, Output(test, y, models, model => model.TestTrace, labelled: false)]);
        }

        Axis level = ChannelText.Titled(first.Input, StandardChannels.UnitOf(first.Input) ?? "");
        var input = Input(window, level, first.WindowTrace);
        return figure.Row(tested is null ? [input] : [input, Input(test, level, tested)]);
    }

    private static Panel Output(
        Axis x, Axis y, IEnumerable<TiltModel> models, Func<TiltModel, TiltTrace?> traceOf, bool labelled)
    {
        var panel = new Panel(x, y) { Height = 140 };
        foreach (var (index, model) in models.Index())
        {
            if (traceOf(model) is not { } trace)
            {
                continue;
            }

            if (index == 0)
            {
                panel.Line(Times(trace), trace.Measured, Label("beats"), Ink.Grey, Stroke.Thin)
                    .Line(Times(trace), trace.Smoothed, Label("40 s mean"), Ink.Black, Stroke.Dotted);
            }

            var (name, ink) = index == 0 ? ("model", Ink.Vermilion) : ("no sigmoid", Ink.Green);
            panel.Line(Times(trace), trace.Simulated, Label(name), ink, index == 0 ? Stroke.Solid : Stroke.Dashed);
        }

        return panel;

        string Label(string text) => labelled ? text : "";
    }

    private static Panel Input(Axis x, Axis y, TiltTrace trace) =>
        new Panel(x, y) { Height = 70 }.Line(Times(trace), trace.Input, ink: Ink.Black);

    private static double[] Times(TiltTrace trace) =>
        Interpolation.Grid(trace.Times.Start, 1 / trace.Times.Rate, trace.Input.Count);

    private static ReportTable Coefficients(IdentifyTiltResponse response) => new(
        "Coefficients, at a step of 0.3 s",
        ["output", "a", "b", "offset", "poles", "zeros", "flags"],
        [
            .. response.Models.Select(model => new[]
            {
                TiltTables.Label(model),
                string.Join(", ", model.A.Select(a => $"{a:G7}")),
                string.Join(", ", model.B.Select(b => $"{b:G7}")),
                $"{model.Offset:G4} {model.OutputUnit}",
                string.Join(", ", model.Poles.Select(Root)),
                string.Join(", ", model.Zeros.Select(Root)),
                string.Join(", ", model.Flags),
            }),
        ]);

    private static string Root(TiltRoot root) =>
        root.Imaginary == 0 ? $"{root.Real:0.0000}" : $"{root.Real:0.0000}{root.Imaginary:+0.0000;-0.0000}i";

    private static ReportTable Candidates(TiltModel model) => new(
        $"Candidates for {TiltTables.Label(model)}",
        ["structure", "na", "nb", "delay (s)", $"held-out RMSE ({model.OutputUnit})", "median R²", "verdict"],
        [
            .. model.Candidates.Select(each => new[]
            {
                each.Structure, $"{each.Na}", $"{each.Nb}", $"{each.Delay:0.0}", $"{each.Rmse:G4}",
                $"{each.MedianR2:G2}", each.Verdict,
            }),
        ]);

    private static string Methods(IdentifyTiltResponse response)
    {
        var options = response.Options;
        return (options.KeepArtefacts ? "" : "Beats over 30% off the running median of eleven were dropped. ")
            + "Beat values were interpolated linearly to 0.3 s. "
            + (response.Models[0].Sigmoid
                ? "The angle passed through a fixed sigmoid, so a gain is that of a full tilt. "
                : "")
            + $"On {options.Window[0]:0.#} to {options.Window[1]:0.#} s, "
            + $"models of order up to {options.MaxPoles} with delays up "
            + "to 29.7 s were compared by ten-fold cross-validation of their simulation error "
            + "(Sarabadani Tafreshi et al. 2017)"
            + (options.Preset is ""
                ? ", with errors averaged over 10 s and with output-error models that have a fitted offset added. "
                : ". ")
            + $"Unstable models and those that took over {options.SettlingLimit:0} s to settle were rejected. "
            + "The gain's 95% interval allows for serially correlated noise and for the search. "
            + (options.Test.Count > 0
                ? $"R² compares the simulation of {options.Test[0]:0.#} to {options.Test[1]:0.#} s, "
                    + "which the selection did not see, with the output's centred 40 s mean."
                : "");
    }
}
