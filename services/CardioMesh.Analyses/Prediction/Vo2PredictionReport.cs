using CardioMesh.Core.Signals;
using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Prediction;

public static class Vo2PredictionReport
{
    private const double GapSeconds = 1.5;

    public static Report Of(PredictVo2Response response, SignalSet? signals) => new("Predicted VO2")
    {
        Figure = Draw(response, signals),
        Tables = [.. Vo2Tables.Of(response)],
        Methods = $"Oxygen uptake was predicted with the {response.ModelKind} model {Vo2Tables.ModelOf(response)} "
            + $"(SHA-256 {response.ModelChecksum}) for a body mass of {response.Options.Mass:G4} kg. The 95% "
            + "prediction intervals are for single unfiltered measurements, and were set from the errors on subjects "
            + "held out of training. Energy was taken as 1 kcal per 200 mL of oxygen.",
    };

    private static Figure Draw(PredictVo2Response response, SignalSet? signals)
    {
        var channels = response.Channels.ToDictionary(signal => signal.Name);
        var predicted = channels["vo2_kg_predicted"];
        var (unit, perUnit) = response.Duration > 3 * 3600 ? ("h", 3600.0) : ("min", 60.0);

        // Row -1 stands for a gap, across which no line is drawn.
        int[] rows =
        [
            .. Enumerable.Range(0, predicted.Values.Count).SelectMany(row => AfterGap(row) ? [-1, row] : new[] { row }),
        ];
        var times = Array.ConvertAll(rows, row => row < 0 ? double.NaN : predicted.TimeAt(row) / perUnit);
        var panel = new Panel($"Time ({unit})", "VO₂ (mL/kg/min)") { Height = 260 }
            .Band(times, Values("vo2_kg_predicted_low"), Values("vo2_kg_predicted_high"), "95% prediction interval");
        if (signals?.Channels.FirstOrDefault(signal => signal.Name is "vo2" or "vo2_kg") is { } measured)
        {
            var mass = measured.Name is "vo2" ? response.Options.Mass : 1;
            panel.Points(
                measured.Values.Select((_, index) => measured.TimeAt(index) / perUnit),
                measured.Values.Select(value => value / mass),
                "measured",
                Ink.Grey,
                Symbol.SmallDot);
        }

        panel.Line(times, Values(predicted.Name), "predicted", stroke: Stroke.Thin);
        if (channels.ContainsKey("vo2_kg_acsm"))
        {
            panel.Line(times, Values("vo2_kg_acsm"), "ACSM", Ink.Green, Stroke.Dashed);
        }

        if (response.OutOfRangeShare > 0)
        {
            var flagged = Values(predicted.Name)
                .Zip(Values("vo2_out_of_range"), (vo2, flag) => flag > 0 ? vo2 : double.NaN);
            panel.Points(times, flagged, "inputs out of range", Ink.Vermilion, Symbol.SmallDot);
        }

        return new Figure("Oxygen uptake predicted from wearables.").Row(panel);

        bool AfterGap(int row) => row > 0 && predicted.TimeAt(row) - predicted.TimeAt(row - 1) > GapSeconds;

        double[] Values(string name) =>
            Array.ConvertAll(rows, row => row < 0 ? double.NaN : channels[name].Values[row]);
    }
}
