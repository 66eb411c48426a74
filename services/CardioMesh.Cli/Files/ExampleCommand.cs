using System.CommandLine;
using CardioMesh.Analyses.Examples;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Formats;

namespace CardioMesh.Cli.Files;

internal sealed class ExampleCommand : LeafCommand
{
    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder to write them to.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "example",
    };

    public ExampleCommand()
        : base(
            "example",
            "Write simulated files to learn on: one for each analysis, and a small trial.",
            example: "example --out example")
    {
        Add(folder);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var files = ExampleSet.All();
        string PathOf(ExampleFile file) => Path.Combine(parsed.GetRequiredValue(folder), file.Path);

        // A real recording may well be called ramp.csv.
        if (files.Find(file => File.Exists(PathOf(file)) && File.ReadAllText(PathOf(file)) != file.Text) is { } taken)
        {
            throw RefusalException.BadData(
                "FILE_EXISTS", $"{PathOf(taken)} exists, and would be replaced. Give --out a new folder.");
        }

        files.ForEach(file => AtomicFile.WriteText(PathOf(file), file.Text));
        Array.ForEach(files[^1].Text.TrimEnd().Split('\n'), line => Terminal.Line(line));
    }
}
