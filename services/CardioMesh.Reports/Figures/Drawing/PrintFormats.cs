using OxyPlot;
using SkiaSharp;

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>
/// A figure at its size on paper. Each takes the width in CSS pixels, and what draws it and returns its height.
/// </summary>
internal static class PrintFormats
{
    private const float PixelsPerInch = 96, PointsPerInch = 72, DotsPerInch = 300;
    private const int PngHeaderLength = 33;

    /// <summary>The chunk <c>pHYs</c> for 11,811 dots a metre, with its checksum. Skia writes no resolution.</summary>
    private static ReadOnlySpan<byte> Resolution =>
        [0, 0, 0, 9, 0x70, 0x48, 0x59, 0x73, 0, 0, 0x2E, 0x23, 0, 0, 0x2E, 0x23, 1, 0x78, 0xA5, 0x3F, 0x76];

    public static byte[] Png(double width, Func<IRenderContext, double> draw)
    {
        const float Scale = DotsPerInch / PixelsPerInch;
        using var picture = Record(width, draw, out var height);
        using var surface = SKSurface.Create(new SKImageInfo(
            (int)Math.Round(Scale * width), (int)Math.Round(Scale * height), SKColorType.Rgba8888, SKAlphaType.Opaque));
        surface.Canvas.Clear(SKColors.White);
        surface.Canvas.Scale(Scale);
        surface.Canvas.DrawPicture(picture);
        using var image = surface.Snapshot();
        using var png = image.Encode(SKEncodedImageFormat.Png, quality: 100);
        return [.. png.AsSpan()[..PngHeaderLength], .. Resolution, .. png.AsSpan()[PngHeaderLength..]];
    }

    public static byte[] Pdf(double width, string title, Func<IRenderContext, double> draw)
    {
        const float Scale = PointsPerInch / PixelsPerInch;
        using var picture = Record(width, draw, out var height);
        using var file = new MemoryStream();
        using (var document = SKDocument.CreatePdf(
            file, new SKDocumentPdfMetadata(DotsPerInch) { Title = SafeText.Of(title), Creator = "CardioMesh" }))
        {
            var page = document.BeginPage(Scale * (float)width, Scale * (float)height);
            page.Scale(Scale);
            page.DrawPicture(picture);
            document.Close();
        }

        return file.ToArray();
    }

    /// <summary>The height is known only once it is drawn.</summary>
    private static SKPicture Record(double width, Func<IRenderContext, double> draw, out double height)
    {
        using var recorder = new SKPictureRecorder();
        height = draw(new SkiaCanvas(recorder.BeginRecording(SKRect.Create((float)width, short.MaxValue))));
        return recorder.EndRecording();
    }
}
