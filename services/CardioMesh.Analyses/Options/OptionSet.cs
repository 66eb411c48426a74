using CardioMesh.Core;
using CardioMesh.Core.Results;
using Google.Protobuf;

namespace CardioMesh.Analyses.Options;

/// <summary>The options of one analysis, whatever its message's type.</summary>
public interface IOptionSet
{
    IReadOnlyList<AnalysisOption> All { get; }

    /// <summary>The message that holds what a user typed, and no defaults.</summary>
    /// <param name="typed">An option's text, or null where it is not given.</param>
    /// <exception cref="RefusalException">A text is not of its option's form.</exception>
    IMessage Parse(Func<AnalysisOption, string?> typed);

    /// <returns>A warning for each option that will have no effect.</returns>
    /// <exception cref="RefusalException">No data could satisfy the options.</exception>
    IReadOnlyList<string> Validate(IMessage given);

    /// <summary>A copy with every default that does not depend on the data.</summary>
    /// <exception cref="RefusalException">No data could satisfy the options.</exception>
    IMessage Complete(IMessage given);
}

/// <summary>Describes each option once, and from that fills in defaults, refuses bad values and warns.</summary>
public abstract class OptionSet<TOptions> : IOptionSet
    where TOptions : class, IMessage<TOptions>, new()
{
    private readonly List<AnalysisOption> all = [];

    public IReadOnlyList<AnalysisOption> All => all;

    public TOptions Parse(Func<AnalysisOption, string?> typed)
    {
        var options = new TOptions();
        all.ForEach(option => option.Set(options, typed(option) is { } text ? OptionText.Parse(option, text) : null));
        return options;
    }

    IMessage IOptionSet.Parse(Func<AnalysisOption, string?> typed) => Parse(typed);

    public IReadOnlyList<string> Validate(IMessage given)
    {
        var warnings = new List<string>();
        Complete((TOptions)given, warnings);
        return warnings;
    }

    /// <summary>A copy with every default that does not depend on the data.</summary>
    /// <exception cref="RefusalException">No data could satisfy the options.</exception>
    public TOptions Complete(TOptions? given, ICollection<string>? warnings = null)
    {
        var options = given?.Clone() ?? new TOptions();
        all.ForEach(option => Complete(option, options, warnings));
        CheckTogether(options);
        return options;
    }

    IMessage IOptionSet.Complete(IMessage given) => Complete((TOptions)given);

    /// <summary>Computes with the completed options, and adds their warnings to the response's.</summary>
    public Task<TResponse> ApplyAsync<TResponse>(TOptions? given, Func<TOptions, TResponse> compute)
        where TResponse : IMessage
    {
        var warnings = new List<string>();
        var response = compute(Complete(given, warnings));
        var notices = new Notices();
        warnings.ForEach(text => notices.Check("OPTION_IGNORED", text));
        notices.AddTo(response);
        return Task.FromResult(response);
    }

    /// <summary>Options are completed in the order in which they are added.</summary>
    protected OptionBuilder<TOptions> Add(string field, string label, string help)
    {
        all.Add(new AnalysisOption(new TOptions().Descriptor.Fields[field], label, help));
        return new(all[^1]);
    }

    /// <summary>Refuses values that contradict each other, and puts lists in order.</summary>
    protected virtual void CheckTogether(TOptions options)
    {
    }

    private static void Complete(AnalysisOption option, TOptions options, ICollection<string>? warnings)
    {
        var isGiven = option.IsSetIn(options);
        OptionCheck.Require(isGiven || !option.IsRequired, option.Name, $"Give `{option.Name}`. {option.Help}");
        if (isGiven)
        {
            option.Check(options);
        }

        if (option.Condition is { } condition && !condition.Holds(options))
        {
            var given = option.ValueIn(options);
            option.Field.Accessor.Clear(options);
            option.Set(options, condition.KeepsDefault ? option.Default(options) : null);

            // The options that a response lists must be fit to send again.
            if (isGiven && !(condition.KeepsDefault && given.Equals(option.ValueIn(options))))
            {
                warnings?.Add($"`{option.Name}` was ignored, because it has no effect unless {condition.Text}.");
            }
        }
        else if (!isGiven)
        {
            option.Set(options, option.Default(options));
        }
    }
}
