using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Cli.Output;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Spectral.Inputs;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Spectral;

internal sealed class DeriveCommand : Command
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "A file with acc_x, acc_y and acc_z, or cadence.",
    };
    private readonly Option<string> output = new("--out")
    {
        Description = "The table to write.",
        HelpName = "FILE.csv",
        Required = true,
    };
    private readonly Option<string> calibration = new("--speed-calibration")
    {
        Description = MngFlags.CalibrationHelp,
        HelpName = MngFlags.CalibrationForm,
    };

    private readonly JsonOption json = new() { Description = "Print what was written, as inspect does." };
    private readonly ReadingOptions reading = new();

    public DeriveCommand()
        : base(
            "derive",
            "Replace raw axes by hip acceleration and cadence, and add speed.\n"
            + "Example: cardiomesh derive raw.csv --out walk.csv")
    {
        Add(file);
        Add(output);
        Add(calibration);
        Add(json);
        reading.AddTo(this);
        SetAction(RunAsync);
    }

    private Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var source = parsed.GetRequiredValue(file);
        var target = OutputPath.Checked(output, parsed.GetRequiredValue(output), [source]);
        var walks = parsed.GetValue(calibration) is { } text ? MngFlags.Walks(text) : [];
        return FileBatch.RunAsync([source], parsed.GetValue(json), ReadAsync, Write, cancellation);

        Task<FileContents> ReadAsync(string path, CancellationToken token) =>
            Task.FromResult(Derive(reading.Read(parsed, path, token), walks));

        void Write(string _, FileContents contents)
        {
            AtomicFile.WriteText(target, writer => PlainTable.Write(writer, contents.Signals));
            if (parsed.GetValue(json))
            {
                JsonOption.Print(FileInspection.Of(target, contents));
                return;
            }

            Terminal.Note(
                $"Wrote {target}. Channels: "
                + $"{string.Join(", ", contents.Signals.Channels.Select(signal => signal.Name))}.");
            foreach (var warning in contents.Warnings)
            {
                Terminal.Note($"warning: {warning}");
            }
        }
    }

    private static FileContents Derive(FileContents contents, TimedWalk[] walks)
    {
        var derived = DerivedChannels.All(contents.Signals, walks, Settings.Limits);
        var replaced = derived.Select(series => series.Name).Concat(Core.Gait.RawAxes.Channels).ToList();
        var kept = contents.Signals.Channels.Where(signal => !replaced.Contains(signal.Name));
        var signals = new SignalSet
        {
            Channels = { derived.Select(series => series.ToSignal()).Concat(kept) },
            Markers = { contents.Signals.Markers },
            Subject = contents.Signals.Subject,
        };
        return contents with { Signals = signals };
    }
}
