using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Formats;

namespace CardioMesh.Cli.Files;

/// <summary><c>inspect</c> and <c>convert</c>.</summary>
internal sealed class FileCommands : ICommandGroup
{
    public IEnumerable<Command> Commands() => [Inspect(), Convert()];

    private static Command Inspect()
    {
        var (files, json, reading) = (FileBatch.Argument(), new JsonOption(), new ReadingOptions());
        var command = new Command(
            "inspect", "Show what is understood in a file, and what is guessed.\nExample: cardiomesh inspect test.xlsx")
        {
            files, json,
        };
        reading.AddTo(command);
        command.SetAction((parsed, cancellation) => FileBatch.RunAsync(
            parsed.GetRequiredValue(files),
            parsed.GetValue(json),
            (path, token) => Task.FromResult(FileInspection.Of(path, reading.Read(parsed, path, token))),
            (_, inspection) =>
            {
                if (parsed.GetValue(json))
                {
                    JsonOption.Print(inspection);
                }
                else
                {
                    InspectionView.Print(inspection);
                }
            },
            cancellation));
        return command;
    }

    private static Command Convert()
    {
        var file = new Argument<string>("FILE") { Description = "The file to read." };
        var output = new Option<string>("--out")
        {
            Description = "The CSV file to write.",
            HelpName = "FILE.csv",
            Required = true,
        };
        var json = new JsonOption { Description = "Print what was written, as inspect does." };
        var reading = new ReadingOptions();
        var command = new Command(
            "convert",
            "Write a file as a plain table in standard units.\nExample: cardiomesh convert test.xlsx --out test.csv")
        {
            file, output, json,
        };
        reading.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            var (source, target) = (parsed.GetRequiredValue(file), parsed.GetRequiredValue(output));
            if (target.Length == 0 || (source.Length > 0 && Path.GetFullPath(source) == Path.GetFullPath(target)))
            {
                throw RefusalException.BadOption("out", "--out must name a file other than the one to read.");
            }

            return FileBatch.RunAsync(
                [source],
                parsed.GetValue(json),
                (path, token) => Task.FromResult(reading.Read(parsed, path, token)),
                (_, contents) => Write(contents, target, parsed.GetValue(json)),
                cancellation);
        });
        return command;
    }

    private static void Write(FileContents contents, string target, bool json)
    {
        AtomicFile.WriteText(target, writer => PlainTable.Write(writer, contents.Signals));
        if (json)
        {
            JsonOption.Print(FileInspection.Of(target, contents));
            return;
        }

        // On standard error, so that --out /dev/stdout gives the table alone.
        Terminal.Note(
            $"Wrote {target}. Channels: {contents.Signals.Channels.Count}, markers: {contents.Signals.Markers.Count}.");
        foreach (var warning in contents.Warnings)
        {
            Terminal.Note($"warning: {warning}");
        }
    }
}
