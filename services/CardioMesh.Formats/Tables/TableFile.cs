using System.Text;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Devices;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>
/// Reads a file of rows and cells. One pass does for nearly all. Where that shows the file to be something else, such
/// as two tables side by side, it is read again as that.
/// </summary>
internal sealed class TableFile(InputFile file, TextFile text)
{
    public static RawRecording Read(InputFile file, TextFile text, ReadOptions options) =>
        IntervalList.In(text, options) ?? new TableFile(file, text).ReadWhole(options);

    private RawRecording ReadWhole(ReadOptions options)
    {
        var found = GridFile.Read(file, text, options.Limits, grid => TableSearch.Read(grid, options));
        if (found.Chart is { } chart)
        {
            return chart;
        }

        if (found is { Data: null or { HasChannels: false }, PastedText: [_, ..] lines })
        {
            return ReadPasted(lines, options);
        }

        var data = found.Data ?? throw found.NoTable();
        if (data.MayHaveHundredths)
        {
            var column = options.TimeMap?.Column ?? data.Header.TimeLabel.Name;
            var recording = ReadWhole(options.WithTime(column, TimeUnit.Hundredths.Name));
            recording.Warnings.Note(
                "UNIT_GUESSED", $"Column '{data.Header.TimeLabel.Text}' is read as minutes, seconds and hundredths.");
            return recording;
        }

        ColumnChoice.CheckMarkerMaps(data.Header, options);
        return JoinNeighbours(found, first: 0, options);
    }

    private RawRecording JoinNeighbours(FoundTables found, int first, ReadOptions options)
    {
        var data = found.Data ?? throw found.NoTable();
        var split = data.Header.EdgeToLeftNeighbour ?? data.Header.NeighbourColumn ?? SecondTime.In(data);
        if (options.TimeMap is not null || split is not { } next
            || Search(data.Sheet, first, next, options) is not { Data: not null } left)
        {
            return found.ToRecording();
        }

        var recording = left.ToRecording();
        var beside = Search(data.Sheet, next, Grid.MaxWidth, options with { Sheet = data.Sheet });
        if (beside.Data is { HasChannels: true })
        {
            recording.Join(JoinNeighbours(beside, next, options with { Sheet = data.Sheet }));
            options.Limits.CheckChannels(recording.Columns.Count);
        }
        else
        {
            recording.Warnings.Note(
                "TABLE_LEFT_OUT", $"Column {next + 1} starts another table, which has no samples and is left out.");
        }

        return recording;
    }

    private FoundTables Search(string? sheet, int first, int end, ReadOptions options) => GridFile.Read(
        file, text, options.Limits, grid => TableSearch.Read(new ColumnWindow(grid, sheet, first, end), options));

    private RawRecording ReadPasted(string lines, ReadOptions options)
    {
        using var pasted = InputFile.Of(file.Path, Encoding.UTF8.GetBytes(lines));
        var recording = Read(pasted, new TextFile(pasted, ReadOptions.Default), options);
        recording.Layout = $"one column of a workbook, as {recording.Layout}";
        recording.Uses |= OptionUses.Sheet;
        return recording;
    }
}
