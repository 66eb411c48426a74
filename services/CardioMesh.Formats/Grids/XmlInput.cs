using System.Text;
using System.Xml;

namespace CardioMesh.Formats.Grids;

/// <summary>XML read node by node, with nothing fetched or expanded.</summary>
internal sealed class XmlInput(XmlReader reader)
{
    public const string EntitiesMessage =
        "The XML has a DOCTYPE or entities, which are never expanded. Export it again, or save it as CSV.";

    private const int MaxDepth = 64;
    private const int MaxTextLength = 4096;

    private readonly char[] chunk = new char[MaxTextLength];

    /// <summary>The current element's name, without its namespace.</summary>
    public string Name => reader.LocalName;

    public int Depth => reader.Depth;

    public int LineNumber => ((IXmlLineInfo)reader).LineNumber;

    public static bool IsMarkup(TextFile text) =>
        text.Head.AsSpan().Trim() is ['<', '?' or '!' or (>= 'A' and <= 'z'), ..] && text.Head.Contains("</")
        || text.Head.AsSpan().TrimStart().StartsWith("<?xml");

    public static bool HasEntities(TextFile text) =>
        IsMarkup(text) && text.Head.Contains("<!DOCTYPE")
        && !text.Head.Contains("<html", StringComparison.OrdinalIgnoreCase);

    public static T Read<T>(TextFile text, Func<XmlInput, T> read)
    {
        using var letters = text.OpenReader();

        // Some sites put blanks before the declaration, which XML forbids.
        while (letters.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            letters.Read();
        }

        try
        {
            var settings = new XmlReaderSettings
            {
                DtdProcessing = DtdProcessing.Prohibit,
                XmlResolver = null,
                IgnoreComments = true,
                IgnoreProcessingInstructions = true,
                CheckCharacters = false,
            };
            using var reader = XmlReader.Create(letters, settings);
            return read(new XmlInput(reader));
        }
        catch (XmlException fault)
        {
            throw HasEntities(text)
                ? Unreadable.Unsupported(EntitiesMessage)
                : Unreadable.Damaged("XML file", $"line {fault.LineNumber} is not well formed");
        }
    }

    /// <summary>Moves to the next element that lies inside the one at the given depth, however deep.</summary>
    /// <returns>False at the end of that element. Do not ask about it again.</returns>
    public bool NextInside(int depth)
    {
        while (Advance(depth))
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The text of the current element and of those inside it, cut at a length that no cell needs.</summary>
    public string ReadText()
    {
        var (depth, text) = (reader.Depth, new StringBuilder());
        while (Advance(depth))
        {
            if (reader.HasValue && text.Length < MaxTextLength)
            {
                text.Append(chunk, 0, reader.ReadValueChunk(chunk, 0, chunk.Length));
            }
        }

        return text.ToString();
    }

    /// <summary>An attribute of the current element, in whatever namespace.</summary>
    public string? Attribute(string name)
    {
        string? value = null;
        while (value is null && reader.MoveToNextAttribute())
        {
            value = reader.LocalName == name ? reader.Value : null;
        }

        reader.MoveToElement();
        return value;
    }

    private bool Advance(int depth)
    {
        if ((reader.Depth == depth && reader.IsEmptyElement) || !reader.Read())
        {
            return false;
        }

        return reader.Depth <= MaxDepth
            ? reader.Depth > depth
            : throw Unreadable.Damaged("XML file", $"its elements are nested over {MaxDepth} deep");
    }
}
