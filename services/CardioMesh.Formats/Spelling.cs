using System.Text;

namespace CardioMesh.Formats;

/// <summary>Makes spellings comparable, so that V'O2, V̇O₂ and vo2 are one word.</summary>
internal static class Spelling
{
    private const string Decorated = "àáâãäåçèéêëìíîïñòóôõöøùúûüýÿı₀₁₂₃¹²³μ⁻−’′´`⩒";
    private const string Plain = "aaaaaaceeeeiiiinoooooouuuuyyi0123123µ--''''v";

    /// <summary>Lower case, without accents, dots above or primes.</summary>
    public static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (var written in text.ToLowerInvariant())
        {
            var letter = Narrow(written);
            var plain = Decorated.IndexOf(letter) is >= 0 and var index ? Plain[index] : letter;
            _ = plain switch
            {
                '\'' or '˙' or (>= '\u0300' and <= '\u036f') or '\u200b' or '\ufeff' => folded,
                'ß' => folded.Append("ss"),
                'æ' => folded.Append("ae"),
                'µ' => folded.Append('u'),
                'ȯ' => folded.Append('o'),
                'ė' => folded.Append('e'),
                _ => folded.Append(plain),
            };
        }

        return folded.ToString();
    }

    /// <summary>The ASCII form of the full-width letters, digits and brackets of East Asian keyboards.</summary>
    public static char Narrow(char letter) => letter is >= '！' and <= '～' ? (char)(letter - '！' + '!') : letter;

    /// <summary>The folded runs of letters and digits. A percent sign is a word, since VO2% is not VO2.</summary>
    public static string[] Words(string text) =>
        string.Concat(Fold(text).Replace("%", " pct ").Select(letter => char.IsLetterOrDigit(letter) ? letter : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public static string Key(string text) => string.Concat(Words(text));

    /// <summary>A set of keys, from a list with spaces between them.</summary>
    public static HashSet<string> Set(string keys) =>
        [.. keys.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)];

    /// <summary>Never cuts a surrogate pair in two.</summary>
    public static string Truncate(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)];
}
