using System.CommandLine;
using CardioMesh.Cli.Files;
using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Spectral.Inputs;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Spectral;

internal sealed class DeriveCommand : ConversionCommand
{
    private readonly Option<string> calibration = new("--speed-calibration")
    {
        Description = MngFlags.CalibrationHelp,
        HelpName = MngFlags.CalibrationForm,
    };

    public DeriveCommand()
        : base(
            "derive",
            "Replace raw axes by hip acceleration and cadence, and add speed.",
            example: "derive raw.csv --out walk.csv",
            whatFileIs: "A file with acc_x, acc_y and acc_z, or cadence.") =>
        Options.Insert(1, calibration);

    protected override Func<FileContents, FileContents> Change(ParseResult parsed)
    {
        var walks = parsed.GetValue(calibration) is { } text ? MngFlags.Walks(text) : [];
        return contents => Derive(contents, walks);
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
