using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Reports;
using CardioMesh.Spectral.Protocols;

namespace CardioMesh.Analyses.Spectral;

/// <summary>A pseudorandom protocol with a row for each unit.</summary>
public static class ProtocolTable
{
    public static ReportTable Of(ExerciseProtocol protocol, Series series) => new(
        "", Headers(series), [.. protocol.Steps().Select(step => Array.ConvertAll(Cells(step), cell => $"{cell}"))]);

    public static void Write(TextWriter writer, ExerciseProtocol protocol, Series series)
    {
        var csv = new CsvTable(writer);
        csv.Row(Headers(series));
        foreach (var step in protocol.Steps())
        {
            csv.Row(Cells(step));
        }
    }

    private static string[] Headers(Series series) =>
        ["time (s)", series.Unit is "" ? series.Name : $"{series.Name} ({series.Unit})", "duration (s)", "phase"];

    private static object[] Cells(ProtocolStep step) =>
        [step.Start, step.Level, step.Duration, step.Period == 0 ? "warm-up" : $"period {step.Period}"];
}
