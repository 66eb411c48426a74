using CardioMesh.Core.Signals;
using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Tilt;

public static class BeatsReport
{
    public static Report Of(DetectBeatsResponse response, SignalSet? signals)
    {
        var pressure = new Panel("Time (s)", "Pressure (mmHg)");
        if (signals?.Channels.FirstOrDefault(signal => signal.IsSelectedBy(response.Options.Channel)) is { } waveform)
        {
            var times = Enumerable.Range(0, waveform.Values.Count).Select(waveform.TimeAt);
            pressure.Line(times, waveform.Values, "waveform", Ink.Grey, Stroke.Thin);
        }

        var good = response.Beats.Where(beat => beat.Good).ToList();
        var doubtful = response.Beats.Where(beat => beat.Quality is not ("good" or "first")).ToList();
        pressure
            .Points(Times(good), good.Select(beat => beat.Systolic), "systolic", Ink.Blue, Symbol.SmallDot)
            .Points(Times(good), good.Select(beat => beat.Diastolic), "diastolic", Ink.Green, Symbol.SmallDot);
        foreach (var (index, kind) in doubtful.GroupBy(beat => beat.Quality).Index())
        {
            Ink[] inks = [Ink.Vermilion, Ink.Purple, Ink.Orange, Ink.Black];
            pressure.Points(
                Times(kind), kind.Select(beat => beat.Systolic), kind.Key, inks[index % inks.Length], Symbol.Cross);
        }

        var rates = response.Beats.Select(beat => beat is { Good: true, HasHr: true } ? beat.Hr : double.NaN);
        return new Report("Beats")
        {
            Figure = new Figure("Each beat's pressures, and the heart rate, which breaks where no interval is known.")
                .Row(pressure)
                .Row(
                    pressure.Below("HR (bpm)", height: 130)
                        .Line(Times(response.Beats), rates, ink: Ink.Black, stroke: Stroke.Thin)),
            Tables = [TiltTables.Beats(response)],
            Methods =
                "The waveform was resampled to 100 Hz and smoothed over 70 ms. Upstrokes were found against the size "
                + "of the recent pulses. A beat's time is where its steepest tangent meets the diastolic level, "
                + "and heart rate is 60 over the time since the previous one. "
                + "No interval spans a calibration plateau or missing samples.",
        };
    }

    private static IEnumerable<double> Times(IEnumerable<Beat> beats) => beats.Select(beat => beat.Time);
}
