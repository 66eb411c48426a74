using System.Text.RegularExpressions;

namespace CardioMesh.Formats.Channels;

/// <summary>The one place where units are recognised and converted.</summary>
internal static partial class Units
{
    private const string PerMinute = "1/min bpm b/min";
    private const string Beats = "beats/min beat/min s/min schlage/min slag/min spm lpm ppm bat/min batt/min lat/min";
    private const string Breaths = "br/min breaths/min breath/min brpm resp/min cycles/min cpm";

    // For each standard unit, the spellings of other units and how many of the standard one they make.
    private static readonly Dictionary<string, Dictionary<string, double>> Factors = new()
    {
        ["mL/min"] = Table(
            ("ml/min ml/m mlmin cc/min", 1), ("l/min l/m lpm lmin", 1000), ("ml/s", 60), ("l/s", 60_000)),
        ["mL/kg/min"] = Table(("ml/kg/min ml/kg/m mlkgmin mlminkg ml/kg", 1), ("l/kg/min", 1000)),
        ["L/min"] = Table(("l/min l/m lpm lmin", 1), ("ml/min mlmin", 0.001), ("l/s", 60), ("ml/s", 0.06)),
        ["bpm"] = Table((PerMinute, 1), (Beats, 1), ("hz", 60)),
        ["1/min"] = Table((PerMinute, 1), (Breaths, 1), ("rpm spm steps/min u/min rev/min tr/min", 1), ("hz 1/s", 60)),
        ["W"] = Table(("w watt watts vatios", 1), ("kw", 1000), ("kpm/min kgm/min kpm", 9.80665 / 60)),
        ["km/h"] = Table(
            ("km/h kmh kph kmph km/hr km/t", 1), ("mph mi/h miles/h", 1.609344), ("m/s mps", 3.6), ("m/min", 0.06)),
        ["%"] = Table(("% pct percent", 1)),
        ["g"] = Table(("g", 1), ("mg", 0.001), ("m/s2 m/s/s", 1 / 9.80665)),
        ["mmHg"] = Table(("mmhg mm/hg torr", 1), ("kpa", 1000 / 133.322387415), ("cmh2o", 98.0665 / 133.322387415)),
        ["deg"] = Table(("deg ° degree degrees grad", 1), ("rad", 180 / Math.PI)),
        ["0..1"] = Table(("0..1 0-1 fraction", 1), ("%", 0.01)),
        ["µM"] = Table(("um umol/l umol micromolar", 1), ("mm mmol/l", 1000)),
        ["ms"] = Table(("ms msec", 1), ("s", 1000)),
    };

    private static readonly HashSet<string> Known =
    [
        .. Factors.Values.SelectMany(table => table.Keys),
        .. Spelling.Set("l ml m cm km kg lb v mv uv °c c kcal kcal/d kcal/day kcal/h kcal/min g/min g/h counts au"),
    ];

    /// <summary>What turns a value in this unit into the channel's standard unit. Null where nothing does.</summary>
    public static double? Factor(string unit, string channel)
    {
        if (channel is "rr" && TimeUnit.Of(unit)?.Seconds is { } seconds and <= 1)
        {
            return Scale(seconds, 1000);
        }

        var scaled = ScaledInteger().Match(unit);
        var key = Key(scaled.Success ? unit[..scaled.Index] : unit);
        return Synonyms.UnitOf(channel) is { } standard && Factors[standard].TryGetValue(key, out var factor)
            ? factor / Math.Pow(10, scaled.Groups["zeros"].Length)
            : null;
    }

    public static bool IsKnown(string unit) => Known.Contains(Key(unit)) || TimeUnit.Of(unit) is not null;

    /// <summary>Multiplies, without the noise that turns 1.001 L/min into 1000.9999999999999 mL/min.</summary>
    public static double Scale(double value, double factor)
    {
        var product = value * factor;
        var rounded = Math.Round(product, 9);
        return factor != 1 && Math.Abs(rounded - product) <= 4e-16 * Math.Abs(product) ? rounded : product;
    }

    /// <summary>
    /// One spelling for mL·kg⁻¹·min⁻¹, (mL/min)/kg and ml/kg/min: the first part, then the rest in order.
    /// </summary>
    private static string Key(string unit)
    {
        var text = Spelling.Fold(unit).Replace("^", "").Replace("s-2", "s2").Trim('(', ')', '[', ']', ' ');
        var parts = text.Replace("-1", " ").Split([.. "/·•∙⋅*×._()[] "], StringSplitOptions.RemoveEmptyEntries)
            .Where(part => part is not ("btps" or "stpd" or "per" or "x" or "o2" or "co2"))
            .Select(part => part switch { "mn" or "minute" => "min", "sec" => "s", _ => part })
            .ToList();
        if (parts is [_] && (text.StartsWith('/') || text.EndsWith("-1", StringComparison.Ordinal)))
        {
            parts.Insert(0, "1");
        }

        return string.Join('/', parts.Take(1).Concat(parts.Skip(1).Order(StringComparer.Ordinal)));
    }

    private static Dictionary<string, double> Table(params (string Spellings, double Factor)[] units) =>
        units.SelectMany(unit => unit.Spellings.Split(' ').Select(spelling => (Key: Key(spelling), unit.Factor)))
            .DistinctBy(unit => unit.Key)
            .ToDictionary();

    // COSMED writes 12.5 km/h as 125 "Kmh*10".
    [GeneratedRegex(@"[*x×] ?1(?<zeros>0{1,3})$", RegexOptions.IgnoreCase)]
    private static partial Regex ScaledInteger();
}
