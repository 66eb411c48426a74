using CardioMesh.Core.Results;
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

    /// <summary>With the response's warnings, options and provenance.</summary>
    public Report About(IMessage response) => this with
    {
        Warnings = [.. ResultFields.Warnings(response), .. Warnings],
        Provenance = Provenance ?? ResultFields.Field(response, "provenance") as Provenance,
        Options = Options ?? ResultFields.Field(response, "options") as IMessage,
    };
}
