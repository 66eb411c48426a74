using System.Collections;
using System.Text.RegularExpressions;
using CardioMesh.Core;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace CardioMesh.Analyses.Options;

/// <summary>An option's value as it is typed, after a flag or into a form.</summary>
public static class OptionText
{
    /// <summary>What to type, such as <c>SECONDS,...</c> or <c>on|off</c>.</summary>
    public static string Syntax(AnalysisOption option)
    {
        var one = option switch
        {
            { IsSwitch: true } => "",
            { ReadFile: not null } => "FILE",
            { Choices.Count: > 0 } => string.Join('|', option.Choices),
            { Parts.Count: > 0 } => string.Join(',', option.Parts).ToUpperInvariant(),
            { Field.FieldType: FieldType.Message } =>
                string.Join(option.Separator, NamesIn(option)).ToUpperInvariant(),
            { Field.FieldType: FieldType.String } => "TEXT",
            { Unit: "s" } => "SECONDS",
            { Unit: "%" } => "PERCENT",
            { Unit: not "" } => option.Unit.ToUpperInvariant(),
            _ => option.IsWhole ? "N" : "NUMBER",
        };
        return option is { Field.IsRepeated: true, Parts.Count: 0 } ? $"{one},..." : one;
    }

    /// <summary>What would be typed to give the option its value in a message. Null where it is not set.</summary>
    public static string? Of(AnalysisOption option, IMessage options) =>
        !option.IsSetIn(options) ? null
        : option.ValueIn(options) is IList { Count: > 0 } items && items[0] is IMessage
            ? string.Join(',', items.Cast<object>().Select(item => Format(item, option.Separator)))
        : Format(option.ValueIn(options));

    /// <summary>Such as "Model: auto; Duration: 180 s". Empty where none is set.</summary>
    public static string InWords(IEnumerable<AnalysisOption> shown, IMessage options) => string.Join(
        "; ",
        from option in shown
        where option.IsSetIn(options)
        let text = option.IsSwitch ? "yes"
            : option.ReadFile is not null ? "given"
            : option.Parts.Count > 0 ? Of(option, options)!.Replace(",", " to ")
            : Of(option, options)!.Replace(",", ", ")
        select $"{option.Label}: {text} {option.Unit}".TrimEnd());

    /// <summary>The text that <see cref="Parse"/> turns into this value.</summary>
    internal static string Format(object value, char separator = ',') => value switch
    {
        IList items => string.Join(',', items.Cast<object>().Select(item => Format(item, ':'))),
        IMessage parts => string.Join(
            separator, parts.Descriptor.Fields.InDeclarationOrder().Select(part => part.Accessor.GetValue(parts))),
        _ => $"{value}",
    };

    /// <exception cref="RefusalException">The text is not of the option's form.</exception>
    internal static object Parse(AnalysisOption option, string text)
    {
        var items = text.Split(',', StringSplitOptions.TrimEntries);
        return (option.Field.FieldType, option.Field.IsRepeated) switch
        {
            (FieldType.Bool, _) => true,
            (FieldType.Bytes, _) => option.ReadFile!(text),
            (FieldType.String, false) => text,
            (FieldType.String, true) => items,
            (FieldType.Double, false) => Number(text),
            (FieldType.Double, true) => Array.ConvertAll(items, Number),
            (FieldType.Int32, false) => Whole(text),
            (FieldType.Int32, true) => items.SelectMany(WholeRange).ToList(),
            (_, false) => Message(items),
            (_, true) => Array.ConvertAll(
                items, item => Message(Regex.Split(item, $@"(?<=[\d.])\s*{option.Separator}"))),
        };

        double Number(string item) =>
            double.TryParse(item, out var number) && double.IsFinite(number) ? number : throw Bad(item, "a number");

        int Whole(string item) => Number(item) is var number && number == (int)number
            ? (int)number
            : throw Bad(item, "a whole number");

        IEnumerable<int> WholeRange(string item) => item.Split('-') is not [[_, ..] from, var to] ? [Whole(item)]
            : byte.TryParse(from, out var first) && byte.TryParse(to, out var last) && first <= last
                ? Enumerable.Range(first, last - first + 1)
                : throw Bad(item, "a rising range such as 2-6");

        IMessage Message(string[] numbers)
        {
            var type = option.Field.MessageType;
            var (message, fields) = (type.Parser.ParseFrom(ByteString.Empty), type.Fields.InDeclarationOrder());
            OptionCheck.Require(
                numbers.Length == fields.Count,
                option.Name,
                option.Parts.Count > 0 ? option.PartsAdvice : $"Give `{option.Name}` as {Syntax(option)}");
            foreach (var (field, number) in fields.Zip(numbers))
            {
                field.Accessor.SetValue(message, Number(number));
            }

            return message;
        }

        RefusalException Bad(string item, string expected) =>
            RefusalException.BadOption(option.Name, $"In `{option.Name}`, '{item}' is not {expected}.");
    }

    private static IEnumerable<string> NamesIn(AnalysisOption option) =>
        option.Field.MessageType.Fields.InDeclarationOrder().Select(field => field.Name);
}
