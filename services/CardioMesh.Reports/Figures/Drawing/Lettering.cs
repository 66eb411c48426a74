using System.Globalization;
using OxyPlot;

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>A figure's text: its sizes, its width without a font at hand, and keeping it plain.</summary>
internal static class Lettering
{
    public const double Small = 11;
    public const double Normal = 12;

    /// <summary>An invisible character, which <see cref="Shown"/> takes out again.</summary>
    private const string Guard = "\u2060";

    /// <summary>Stops OxyPlot from reading <c>^{</c> and <c>_{</c> as markup.</summary>
    public static string Literal(string text) => text.Replace("{", Guard + "{");

    public static string Shown(string text) => SafeText.Of(text.Replace(Guard, "", StringComparison.Ordinal));

    public static OxySize Measure(string text, double size) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Width(text, size), 1.15 * size);

    public static double Baseline(double y, double size, VerticalAlignment alignment) =>
        y + size * alignment switch { VerticalAlignment.Top => 0.85, VerticalAlignment.Middle => 0.35, _ => -0.2 };

    /// <summary>A little over the width in Helvetica or Arial.</summary>
    public static double Width(string text, double size) => size * text.Sum(letter => letter switch
    {
        'i' or 'j' or 'l' or 'f' or 't' or 'r' or 'I' or ' ' or '.' or ',' or '(' or ')' or '/' or '-' => 0.32,
        'm' or 'w' or 'M' or 'W' or '%' or '@' => 0.92,
        >= 'A' and <= 'Z' => 0.72,
        < '\u2000' => 0.57,
        _ => 1.0,
    });

    /// <summary>The text, cut short with an ellipsis if it is wider than the room.</summary>
    public static string Fit(string text, double size, double room)
    {
        if (Width(text, size) <= room)
        {
            return text;
        }

        var end = 0;
        while (end + StringInfo.GetNextTextElementLength(text, end) is var next
            && next > end
            && Width(text[..next], size) <= room - size)
        {
            end = next;
        }

        return $"{text[..end]}…";
    }

    /// <param name="y">The middle of the line.</param>
    public static void Write(
        this IRenderContext canvas,
        string text,
        double x,
        double y,
        double size,
        HorizontalAlignment alignment = HorizontalAlignment.Left,
        bool isBold = false,
        double rotation = 0) =>
        canvas.DrawText(
            new(x, y),
            text,
            OxyColors.Black,
            null,
            size,
            isBold ? FontWeights.Bold : FontWeights.Normal,
            rotation,
            alignment,
            VerticalAlignment.Middle);
}
