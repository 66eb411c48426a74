using CardioMesh.Reports.Figures;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Reports;

/// <summary>One response for a reader. All its text is plain text, never markup.</summary>
public sealed record Report(string Title)
{
    /// <summary>What was analysed, such as a file's name.</summary>
    public string Subtitle { get; init; } = "";

    /// <summary>Null where the response alone gives nothing to draw.</summary>
    public Figure? Figure { get; init; }

    public IReadOnlyList<ReportTable> Tables { get; init; } = [];

    /// <summary>A paragraph for a paper that states exactly what was done.</summary>
    public string Methods { get; init; } = "";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Provenance? Provenance { get; init; }

    /// <summary>The options used, which the provenance repeats.</summary>
    public IMessage? Options { get; init; }

    /// <summary>The report of any analysis, with the response's warnings, options and provenance.</summary>
    /// <param name="signals">The analysis's input, where it is at hand.</param>
    public static Report Of(IMessage response, SignalSet? signals = null)
    {
        var provenance = ResponseFields.Field(response, "provenance") as Provenance;
        var report = Reporter.For(response)?.Describe(response, signals) ?? Plain(response, provenance, signals);
        return report with
        {
            Warnings = [.. ResponseFields.Warnings(response), .. report.Warnings],
            Provenance = report.Provenance ?? provenance,
            Options = report.Options ?? ResponseFields.Field(response, "options") as IMessage,
        };
    }

    /// <summary>For a response with no reporter of its own: its estimates, and its input as it is.</summary>
    private static Report Plain(IMessage response, Provenance? provenance, SignalSet? signals) =>
        new(provenance?.Algorithm ?? response.Descriptor.Name)
        {
            Figure = signals is null ? null : SignalFigure.Of(signals),
            Tables = [ReportTable.OfEstimates("Estimates", ResponseFields.Estimates(response)!)],
        };
}
