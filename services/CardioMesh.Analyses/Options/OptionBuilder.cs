using CardioMesh.Core.Signals;
using Google.Protobuf;

namespace CardioMesh.Analyses.Options;

/// <summary>The words in which an <see cref="OptionSet{TOptions}"/> describes one option.</summary>
public sealed class OptionBuilder<TOptions>(AnalysisOption option)
{
    /// <summary>Where the flag is not just the field's name with hyphens.</summary>
    public OptionBuilder<TOptions> Flags(params string[] flags) => With(() => option.Flags = flags);

    public OptionBuilder<TOptions> Basic() => With(() => option.IsBasic = true);

    public OptionBuilder<TOptions> PerRecording() => With(() => option.IsPerRecording = true);

    public OptionBuilder<TOptions> Required() => With(() => (option.IsRequired, option.IsBasic) = (true, true));

    public OptionBuilder<TOptions> Unit(string unit) => With(() => option.Unit = unit);

    public OptionBuilder<TOptions> Range(double low, double high, string unit = "") =>
        With(() => (option.Range, option.Unit) = ((low, high), unit));

    /// <summary>A length of time.</summary>
    public OptionBuilder<TOptions> Seconds(double low = 0, double high = SignalValidation.MaxSeconds) =>
        Range(low, high, "s");

    /// <summary>A moment, in seconds from the recording's start.</summary>
    public OptionBuilder<TOptions> Time() => Seconds(-SignalValidation.MaxSeconds);

    public OptionBuilder<TOptions> Whole() => With(() => option.IsWhole = true);

    public OptionBuilder<TOptions> AtMost(int count) => With(() => option.MaxCount = count);

    public OptionBuilder<TOptions> Parts(params string[] names) => With(() => option.Parts = names);

    /// <summary>What stands between the numbers of one item of a list, where that is no colon.</summary>
    public OptionBuilder<TOptions> Joined(char separator) => With(() => option.Separator = separator);

    public OptionBuilder<TOptions> Choices(params string[] choices) => With(() => option.Choices = choices);

    public OptionBuilder<TOptions> FromFile(Func<string, ByteString> read) => With(() => option.ReadFile = read);

    public OptionBuilder<TOptions> Default(object value) =>
        Default(_ => value, value is double[] list ? string.Join(", ", list) : $"{value}");

    /// <param name="from">Sees the options declared earlier completed, and the later ones as they were given.</param>
    public OptionBuilder<TOptions> Default(Func<TOptions, object?> from, string text) =>
        With(() => (option.Default, option.DefaultText) = (options => from((TOptions)options), text));

    /// <summary>For a default that the mathematics finds from the data.</summary>
    public OptionBuilder<TOptions> Otherwise(string text) => With(() => option.DefaultText = text);

    /// <summary>Where this does not hold, a value that was given is dropped with a warning.</summary>
    /// <param name="text">Completes "It has no effect unless".</param>
    /// <param name="keepDefault">Whether the response lists the default all the same.</param>
    public OptionBuilder<TOptions> OnlyIf(Func<TOptions, bool> holds, string text, bool keepDefault = false) =>
        With(() => option.Condition = new(options => holds((TOptions)options), text, keepDefault));

    private OptionBuilder<TOptions> With(Action change)
    {
        change();
        return this;
    }
}
