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

    /// <summary>A sentence to read before all else.</summary>
    public string Lead { get; init; } = "";

    /// <summary>The finding in a few words, for a table of many reports.</summary>
    public string Headline { get; init; } = "";

    /// <summary>A command line that gives the response again.</summary>
    public string Command { get; init; } = "";

    /// <summary>Null where the response alone gives nothing to draw.</summary>
    public Figure? Figure { get; init; }

    public IReadOnlyList<ReportTable> Tables { get; init; } = [];

    /// <summary>A paragraph for a paper that states exactly what was done.</summary>
    public string Methods { get; init; } = "";

    /// <summary>The verdict, with the warnings that have a level.</summary>
    public Quality? Quality { get; init; }

    /// <summary>Those of something that has no verdict, such as a file or a failure.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Provenance? Provenance { get; init; }

    /// <summary>The options used, which the provenance repeats.</summary>
    public IMessage? Options { get; init; }

    /// <summary>The reports of other analyses of the same input, which follow this one.</summary>
    public IReadOnlyList<Report> Further { get; init; } = [];

    /// <summary>With the response's warnings, options and provenance.</summary>
    public Report About(IMessage response) => this with
    {
        Quality = NoticeLists.QualityOf(response),
        Warnings = NoticeLists.QualityOf(response) is null
            ? [.. ResultFields.Warnings(response), .. Warnings]
            : Warnings,
        Provenance = Provenance ?? ResultFields.Field(response, "provenance") as Provenance,
        Options = Options ?? ResultFields.Field(response, "options") as IMessage,
    };
}
