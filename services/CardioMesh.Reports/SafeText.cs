using System.Net;
using System.Text;

namespace CardioMesh.Reports;

/// <summary>Makes any text from a file or a caller fit to stand in SVG or HTML.</summary>
internal static class SafeText
{
    /// <summary>Without the characters that XML forbids. Half of a surrogate pair becomes U+FFFD.</summary>
    public static string Of(string text) =>
        string.Concat(text.EnumerateRunes()
            .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : $"{rune}"));

    public static string Html(string text) => WebUtility.HtmlEncode(Of(text));
}
