using CardioMesh.Core;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Devices;
using CardioMesh.Formats.Grids;
using CardioMesh.Formats.Tables;

namespace CardioMesh.Formats;

/// <summary>Reads a lab's file. Its content decides how, never its extension.</summary>
public static class SignalFile
{
    /// <param name="path">A file, or the folder of a record that has a file for each channel.</param>
    /// <exception cref="RefusalException">It is missing, damaged, ambiguous, without data or past a limit.</exception>
    public static FileContents Read(string path, ReadOptions options)
    {
        try
        {
            var recording = HexoskinRecord.InFolder(path, options) ?? Decode(path, options);
            LocalTimes.SetStartClock(recording, options);
            UnusedOptions.Warn(options, recording.Uses, recording.Warnings);
            return ChannelAssembly.Assemble(recording, options);
        }
        catch (OutOfMemoryException)
        {
            throw Unreadable.TooLargeForMemory();
        }
    }

    private static RawRecording Decode(string path, ReadOptions options)
    {
        using var whole = InputFile.Open(path, options.Limits);
        if (ReaderOf(whole.Head) is { } read)
        {
            return options.IsGrowing ? throw Unreadable.StillWritten() : read(whole, options);
        }

        using var lines = options.IsGrowing ? new TextFile(whole, options).WholeLines() : null;
        return DecodeText(lines ?? whole, options);
    }

    private static Func<InputFile, ReadOptions, RawRecording>? ReaderOf(byte[] head) =>
        EdfHeader.Recognises(head) ? EdfFile.Read
        : FitMessages.Recognises(head) ? FitFile.Read
        : XdfFile.Recognises(head) ? XdfFile.Read
        : Archive.Recognises(head) ? DecodeArchive
        : null;

    private static RawRecording DecodeArchive(InputFile file, ReadOptions options) =>
        Archive.Read(file, options.Limits, zip => Gt3xFile.In(zip, options) ?? HexoskinRecord.In(zip, options))
        ?? DecodeText(file, options);

    private static RawRecording DecodeText(InputFile file, ReadOptions options)
    {
        var text = new TextFile(file, options);

        // A few samples can pass for text, so here alone the extension is a reason to look.
        var mayBeSignals = text.IsBinary || file.Path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase);
        var header = WfdbHeader.In(text) ?? (mayBeSignals ? WfdbHeader.Beside(file, options) : null);
        var recording = header is not null ? WfdbRecord.Read(header, file, options)
            : TcxFile.Recognises(text) ? TcxFile.Read(text, options)
            : ZanFile.Recognises(text) ? ZanFile.Read(text, options)
            : TableFile.Read(file, text, options);
        recording.Uses |= WorkbookGrid.Recognises(file.Head) ? OptionUses.None : text.Uses;
        return recording;
    }
}
