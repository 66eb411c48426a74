using System.Reflection;
using SkiaSharp;

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>Inter, by Rasmus Andersson, built in so that figures have text on a machine without fonts.</summary>
internal static class Typefaces
{
    public static SKTypeface Regular { get; } = Load("Inter-Regular.ttf");

    public static SKTypeface Bold { get; } = Load("Inter-SemiBold.ttf");

    /// <summary>The package keeps its files in a row, behind a list of their names, offsets and sizes.</summary>
    private static SKTypeface Load(string file)
    {
        using var package = new BinaryReader(typeof(Typefaces).Assembly.GetManifestResourceStream("fonts.dll")!);
        var assembly = Assembly.Load(package.ReadBytes((int)package.BaseStream.Length));
        using var reader = new BinaryReader(assembly.GetManifestResourceStream("!AvaloniaResources")!);
        var (listLength, _, count) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        var (_, offset, size) = Enumerable.Range(0, count)
            .Select(_ => (Path: reader.ReadString(), reader.ReadInt32(), reader.ReadInt32()))
            .First(entry => entry.Path == $"/Assets/{file}");
        reader.BaseStream.Position = sizeof(int) + listLength + offset;
        using var data = SKData.CreateCopy(reader.ReadBytes(size));
        return SKTypeface.FromData(data);
    }
}
