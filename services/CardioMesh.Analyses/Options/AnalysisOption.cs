using System.Collections;
using CardioMesh.Core;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace CardioMesh.Analyses.Options;

/// <summary>One field of an analysis's options, with all that a flag, a form's control or a check needs.</summary>
public sealed class AnalysisOption(FieldDescriptor descriptor, string label, string summary)
{
    public FieldDescriptor Field => descriptor;

    public string Name => descriptor.Name;

    public string Label => label;

    /// <summary>The first is the one that messages use.</summary>
    public IReadOnlyList<string> Flags { get; internal set; } = [$"--{descriptor.Name.Replace('_', '-')}"];

    public string Unit { get; internal set; } = "";

    public IReadOnlyList<string> Choices { get; internal set; } = [];

    /// <summary>Of the number, or of each number of a list.</summary>
    public (double Low, double High)? Range { get; internal set; }

    public bool IsWhole { get; internal set; } = descriptor.FieldType == FieldType.Int32;

    /// <summary>What the numbers of a value such as <c>LOW,HIGH</c> are. Empty for any other value.</summary>
    public IReadOnlyList<string> Parts { get; internal set; } = [];

    /// <summary>Empty where leaving the option out simply does without it.</summary>
    public string DefaultText { get; internal set; } = "";

    public bool IsRequired { get; internal set; }

    /// <summary>Whether a form shows it at once, and not among the further options.</summary>
    public bool IsBasic { get; internal set; }

    /// <summary>Whether it describes one recording and not the method, so that a correction may set it.</summary>
    public bool IsPerRecording { get; internal set; }

    /// <summary>Set where the value is a file's contents, which only a terminal user can name by path.</summary>
    public Func<string, ByteString>? ReadFile { get; internal set; }

    public bool IsSwitch => descriptor.FieldType == FieldType.Bool;

    public bool IsNumber => descriptor is { IsRepeated: false, FieldType: FieldType.Double or FieldType.Int32 };

    /// <summary>What it does and when, with other options named by their fields.</summary>
    public string Help => Condition is null ? summary : $"{summary} Used only if {Condition.Text}.";

    internal char Separator { get; set; } = ':';

    internal int MaxCount { get; set; } = int.MaxValue;

    internal Func<IMessage, object?> Default { get; set; } = _ => null;

    internal OptionCondition? Condition { get; set; }

    internal string PartsAdvice => $"`{Name}` takes {Parts.Count} numbers: {string.Join(", ", Parts)}.";

    internal object ValueIn(IMessage options) => descriptor.Accessor.GetValue(options);

    internal bool IsSetIn(IMessage options) => descriptor.HasPresence
        ? descriptor.Accessor.HasValue(options)
        : ValueIn(options) is not ("" or 0 or 0.0 or false or IList { Count: 0 } or ByteString { IsEmpty: true });

    /// <summary>Sets a single value, or adds to a list. Null changes nothing.</summary>
    internal void Set(IMessage options, object? value)
    {
        if (descriptor.IsRepeated)
        {
            foreach (var item in (IEnumerable?)value ?? Array.Empty<object>())
            {
                ((IList)ValueIn(options)).Add(item);
            }
        }
        else if (value is not null)
        {
            var isWidened = value is int && descriptor.FieldType == FieldType.Double;
            descriptor.Accessor.SetValue(options, isWidened ? (double)(int)value : value);
        }
    }

    internal void Check(IMessage options)
    {
        var values = ValueIn(options) as IList ?? new[] { ValueIn(options) };
        OptionCheck.Require(
            values.Count <= MaxCount, Name, $"`{Name}` has {values.Count:N0} values. Give at most {MaxCount:N0}.");
        OptionCheck.Require(
            !descriptor.IsRepeated || Parts.Count == 0 || values.Count == Parts.Count, Name, PartsAdvice);
        foreach (var value in values)
        {
            if (Choices.Count > 0)
            {
                OptionCheck.OneOf(Name, (string)value, Choices);
            }
            else if (Range is var (low, high))
            {
                Action<string, double, double, double, string> check =
                    IsWhole ? OptionCheck.WholeWithin : OptionCheck.Within;
                check(Name, Convert.ToDouble(value, null), low, high, Unit);
            }
        }
    }
}

/// <summary>When an option has an effect.</summary>
/// <param name="Text">Completes "It has no effect unless".</param>
/// <param name="KeepsDefault">Whether a response lists the option's default even where it has none.</param>
internal sealed record OptionCondition(Func<IMessage, bool> Holds, string Text, bool KeepsDefault);
