using CardioMesh.Core;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Devices;
using CardioMesh.Formats.Grids;
using CardioMesh.Formats.Tables;

namespace CardioMesh.Formats;

/// <summary>Reads a lab's file. Its content decides how, never its extension.</summary>
public static class SignalFile
{
    /// <exception cref="RefusalException">It is missing, damaged, ambiguous, without data or past a limit.</exception>
    public static FileContents Read(string path, ReadOptions options)
    {
        try
        {
            using var file = InputFile.Open(path, options.Limits);
            var recording = Decode(file, options);
            UnusedOptions.Warn(options, recording.Uses, recording.Warnings);
            return ChannelAssembly.Assemble(recording, options);
        }
        catch (OutOfMemoryException)
        {
            throw Unreadable.TooLargeForMemory();
        }
    }

    private static RawRecording Decode(InputFile file, ReadOptions options)
    {
        if (EdfHeader.Recognises(file.Head))
        {
            return EdfFile.Read(file, options);
        }

        var text = new TextFile(file, options);

        // A few samples can pass for text, so here alone the extension is a reason to look.
        var mayBeSignals = text.IsBinary || file.Path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase);
        var header = WfdbHeader.In(text) ?? (mayBeSignals ? WfdbHeader.Beside(file, options) : null);
        var recording = header is not null ? WfdbRecord.Read(header, file, options)
            : TcxFile.Recognises(text) ? TcxFile.Read(text, options)
            : ZanFile.Recognises(text) ? ZanFile.Read(text, options)
            : GridFile.Read(file, text, options.Limits, grid => TableSearch.Read(grid, options));
        recording.Uses |= WorkbookGrid.Recognises(file.Head) ? OptionUses.None : text.Uses;
        return recording;
    }
}
