using CardioMesh.Core;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;
using CardioMesh.Formats.Tables;

namespace CardioMesh.Formats;

/// <summary>Reads a lab's file. Its content decides how, never its extension.</summary>
public static class SignalFile
{
    /// <exception cref="RefusalException">The file is missing, damaged, ambiguous, without data or past a limit.</exception>
    public static FileContents Read(string path, ReadOptions options)
    {
        try
        {
            using var file = InputFile.Open(path, options.Limits);
            return ChannelAssembly.Assemble(Decode(file, options), options);
        }
        catch (OutOfMemoryException)
        {
            throw RefusalException.BadData(
                "OUT_OF_MEMORY", "The file does not fit in the memory available. Split it, or allow more memory.");
        }
    }

    private static RawRecording Decode(InputFile file, ReadOptions options)
    {
        if (WorkbookGrid.Recognises(file.Head))
        {
            return WorkbookGrid.Read(file, options.Limits, ReadTable);
        }

        var text = new TextFile(file, options);
        if (text.IsBinary)
        {
            throw Unreadable.Unsupported(
                "The file is empty or binary, in no format that CardioMesh reads. Export it as text or as a workbook.");
        }

        return Separators.Detect(text.Head) is not ' ' and var separator
            ? DelimitedGrid.Read(text, separator, ReadTable)
            : SpacedGrid.Read(text, ReadTable);

        RawRecording ReadTable(Grid grid) => TableSearch.Read(grid, options);
    }
}
