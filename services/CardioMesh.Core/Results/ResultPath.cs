using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace CardioMesh.Core.Results;

/// <summary>
/// The way to one number or text in a <see cref="Result"/>, as its JSON spells it: <c>kinetics.phases[0].tau</c>. A
/// list's item is chosen by its index, or by its fields, as in <c>tilt.models[input=angle,output=hr].gain</c>.
/// </summary>
public sealed partial class ResultPath
{
    private readonly string text;
    private readonly List<Func<IMessage, object?>> steps = [];

    /// <exception cref="RefusalException">No result could have such a field.</exception>
    public ResultPath(string text)
    {
        this.text = text;
        var match = Grammar().Match(text);
        var type = match.Success ? Result.Descriptor : throw Bad("Write one such as kinetics.phases[0].tau.");
        foreach (var step in match.Groups["step"].Captures.Select(capture => capture.Value.TrimEnd(']').Split('[')))
        {
            var field = FieldOf(type, step[0]);
            if (field.IsMap || field.IsRepeated != (step.Length > 1))
            {
                throw Bad(field.IsRepeated ? $"Choose an item, as in {step[0]}[0]." : $"'{step[0]}' is not a list.");
            }

            type = field.FieldType == FieldType.Message ? field.MessageType : null;
            steps.Add(field.IsRepeated ? ItemOf(field, type, step[1]) : message => ValueOf(field, message));
            Root ??= field.Name;
        }

        if (type is not null && type != Estimate.Descriptor)
        {
            throw Bad($"Go on to one of: {NamesIn(type)}.");
        }
    }

    /// <summary>The first step: an analysis's name, or <c>subject</c>.</summary>
    public string? Root { get; }

    /// <summary>An estimate gives its value and unit. Null where the result does not hold the field.</summary>
    public CohortValue? Read(Result result) => ToValue(text, Find(result));

    /// <summary>With its interval, where the field is an estimate. Null where it is text, or is not held.</summary>
    public Estimate? ReadEstimate(Result result) =>
        Find(result) as Estimate ?? (Read(result) is { HasNumber: true } plain ? new() { Value = plain.Number } : null);

    /// <summary>Null for an unset field, and for whatever is neither an estimate, a number nor text.</summary>
    internal static CohortValue? ToValue(string path, object? value) => value switch
    {
        Estimate { HasStandardError: true } estimate =>
            new()
            {
                Field = path,
                Number = estimate.Value,
                Unit = estimate.Unit,
                StandardError = estimate.StandardError,
            },
        Estimate estimate => new() { Field = path, Number = estimate.Value, Unit = estimate.Unit },
        double or float or int or long or uint or ulong =>
            new() { Field = path, Number = Convert.ToDouble(value, CultureInfo.InvariantCulture) },
        string { Length: > 0 } or bool or Enum => new() { Field = path, Text = Spelt(value) },
        _ => null,
    };

    internal static object? ValueOf(FieldDescriptor field, IMessage message) =>
        field.HasPresence && !field.Accessor.HasValue(message) ? null : field.Accessor.GetValue(message);

    private static string? Spelt(object? value) =>
        value is bool flag ? flag ? "true" : "false" : Convert.ToString(value, CultureInfo.InvariantCulture);

    private static string NamesIn(MessageDescriptor type) =>
        string.Join(", ", type.Fields.InDeclarationOrder().Select(field => field.JsonName));

    [GeneratedRegex(@"\A((?<step>\w{1,64}(\[[^\[\]]{1,200}\])?)(\.(?!\z)|\z)){1,12}\z")]
    private static partial Regex Grammar();

    private object? Find(Result result) => steps.Aggregate<Func<IMessage, object?>, object?>(
        result, (parent, step) => parent is IMessage message ? step(message) : null);

    private Func<IMessage, object?> ItemOf(FieldDescriptor list, MessageDescriptor? type, string choice)
    {
        if (int.TryParse(choice, NumberStyles.None, CultureInfo.InvariantCulture, out var index))
        {
            return message =>
                list.Accessor.GetValue(message) is IList items && index < items.Count ? items[index] : null;
        }

        var wanted = Array.ConvertAll(choice.Split(','), condition => condition.Split('=') is [var name, var value]
            ? (Field: FieldOf(type, name), Value: value)
            : throw Bad("Choose an item by its index from 0, or by NAME=VALUE."));
        return message => ((IList)list.Accessor.GetValue(message)).Cast<IMessage>()
            .Where(item => wanted.All(condition => Spelt(ValueOf(condition.Field, item)) == condition.Value))
            .ToList() is { Count: <= 1 } found
            ? found.FirstOrDefault()
            : throw Bad($"Several items have {choice}. Add another NAME=VALUE after a comma.");
    }

    private FieldDescriptor FieldOf(MessageDescriptor? type, string name) =>
        type?.Fields.InDeclarationOrder().FirstOrDefault(field => field.JsonName == name || field.Name == name)
        ?? throw Bad(
            type is null
                ? $"Nothing follows a number or text, so drop '{name}'."
                : $"In place of '{name}' use one of: {NamesIn(type)}.");

    private RefusalException Bad(string remedy) =>
        RefusalException.BadOption(
            "fields", $"'{text[..Math.Min(text.Length, 200)]}' is not a field of a result. {remedy}");
}
