using System.Text;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Formats.Tests;

/// <summary>Reads small files that a test spells out. They have no extension, which the reader must not need.</summary>
internal static class Reading
{
    public static FileContents Read(string text, ReadOptions options = null) =>
        Read(Encoding.UTF8.GetBytes(text), options);

    public static FileContents Read(byte[] bytes, ReadOptions options = null)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder.PathOf("export"), bytes);
        return SignalFile.Read(folder.PathOf("export"), options ?? ReadOptions.Default);
    }

    public static FileContents ReadReal(string path) => SignalFile.Read(RealData.PathOf(path), ReadOptions.Default);

    public static ReadOptions Mapping(params string[] maps) => new() { Maps = Array.ConvertAll(maps, ColumnMap.Parse) };

    public static string Refusal(string text, ReadOptions options = null) =>
        Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, ReadOptions options = null) =>
        Assert.Throws<RefusalException>(() => Read(bytes, options)).Message;

    public static Signal Channel(this FileContents file, string name) =>
        Assert.Single(file.Signals.Channels, channel => channel.IsSelectedBy(name));

    public static double[] Values(this FileContents file, string name) => [.. file.Channel(name).Values];

    public static double[] Times(this FileContents file, string name) => file.Channel(name).AllTimes();

    public static double[] AllTimes(this Signal signal) =>
        [.. Enumerable.Range(0, signal.Values.Count).Select(signal.TimeAt)];

    public static string[] Names(this FileContents file) =>
        [.. file.Signals.Channels.Select(channel => channel.QualifiedName())];

    public static string[] Markers(this FileContents file) =>
        [.. file.Signals.Markers.Select(marker => $"{marker.Time} {marker.Label}")];

    public static void Warns(this FileContents file, string part) =>
        Assert.Contains(file.Warnings, warning => warning.Contains(part));

    /// <summary>
    /// Equal names, units, times, values, markers and subject, whether or not times are stored as a rate.
    /// </summary>
    public static void AssertSame(SignalSet expected, SignalSet actual) =>
        Assert.Equal(Explicit(expected), Explicit(actual));

    private static SignalSet Explicit(SignalSet signals)
    {
        var copy = signals.Clone();
        foreach (var channel in copy.Channels.Where(channel => channel.Regular is not null))
        {
            channel.Times.AddRange(channel.AllTimes());
            channel.Regular = null;
        }

        return copy;
    }
}
