using System.CommandLine;
using CardioMesh.Cli.Output;
using CardioMesh.Formats;

namespace CardioMesh.Cli.Files;

/// <summary>A command that reads one file, may change it, and writes it as a plain table.</summary>
internal class ConversionCommand : LeafCommand
{
    private readonly Argument<string> file = new("FILE");
    private readonly OutputOption output = new("--out", "FILE.csv", "The table to write.") { Required = true };
    private readonly JsonOption json = new() { Description = "Print what was written, as inspect does." };
    private readonly ReadingOptions reading = new();

    public ConversionCommand(string name, string description, string example, string whatFileIs)
        : base(name, description, example)
    {
        file.Description = whatFileIs;
        Add(file);
        AddOptions([output, json, .. reading.All]);
        SetAction(RunAsync);
    }

    /// <summary>Called before the file is read, so this is where bad options are refused.</summary>
    protected virtual Func<FileContents, FileContents> Change(ParseResult parsed) => contents => contents;

    private Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var source = parsed.GetRequiredValue(file);
        var (target, change) = (output.Read(parsed, source)!, Change(parsed));
        return FileBatch.RunAsync([source], parsed.GetValue(json), ReadAsync, Write, cancellation);

        Task<FileContents> ReadAsync(string path, CancellationToken token) =>
            Task.FromResult(change(reading.Read(parsed, path, token)));

        void Write(string _, FileContents contents)
        {
            PlainTable.Save(target, contents.Signals);
            if (parsed.GetValue(json))
            {
                JsonOption.Print(FileInspection.Of(target, contents));
                return;
            }

            // On standard error, so that --out /dev/stdout gives the table alone.
            var (channels, markers) = (contents.Signals.Channels, contents.Signals.Markers);
            Terminal.Note($"Wrote {target}. Channels: {channels.Count}, markers: {markers.Count}.");
            Terminal.NoteWarnings(contents.Warnings);
        }
    }
}
