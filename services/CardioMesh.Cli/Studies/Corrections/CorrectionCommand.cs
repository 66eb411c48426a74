using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Client;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Corrections;

/// <summary>A command that makes one correction, and prints it.</summary>
internal abstract class CorrectionCommand : ClientCommand
{
    protected const string ExampleRecording = "--study trial --subject p1 --recording visit-1";

    private readonly ReasonOption reason = new();

    protected CorrectionCommand(string name, string description, string example)
        : base(name, description, $"corrections {name} {example}") => Add(reason);

    /// <returns>The name of the recording or the subject, and its new value.</returns>
    protected abstract (string Parent, Setting After) Read(ParseResult parsed);

    protected sealed override async Task<int> RunAsync(
        CardioMeshClient client, ParseResult parsed, CancellationToken cancellationToken)
    {
        var (parent, after) = Read(parsed);
        var request = new CreateCorrectionRequest
        {
            Parent = parent,
            Correction = new() { After = after, Reason = reason.Read(parsed) },
            RequestId = Guid.NewGuid().ToString(),
        };
        var made = await client.Corrections.CreateCorrectionAsync(request, cancellationToken: cancellationToken);
        Print(parsed, made, () => Terminal.Line(CorrectionText.Line(made)));
        return 0;
    }
}
