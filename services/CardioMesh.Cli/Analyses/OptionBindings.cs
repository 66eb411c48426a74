using System.CommandLine;

namespace CardioMesh.Cli.Analyses;

/// <summary>
/// Command-line options, each declared once with the field of a message that it sets. An option that is not given
/// leaves its field unset, so that defaults live in the analysis alone.
/// </summary>
internal sealed class OptionBindings<TMessage>
    where TMessage : new()
{
    private readonly List<(Option Option, Action<TMessage, ParseResult> Apply)> bindings = [];

    public IEnumerable<Option> Options => bindings.Select(binding => binding.Option);

    public OptionBindings<TMessage> Text(
        string name, string helpName, string description, Action<TMessage, string> set) =>
        Add(new Option<string>(name) { HelpName = helpName, Description = description }, set);

    public OptionBindings<TMessage> Number(
        string name, string helpName, string description, Action<TMessage, double> set) =>
        Add(new Option<double>(name) { HelpName = helpName, Description = description }, set);

    public OptionBindings<TMessage> Integer(
        string name, string helpName, string description, Action<TMessage, int> set) =>
        Add(new Option<int>(name) { HelpName = helpName, Description = description }, set);

    public OptionBindings<TMessage> Numbers(
        string name, string helpName, string description, Action<TMessage, double[]> set) =>
        Add(new NumberListOption(name, helpName, description), set);

    public OptionBindings<TMessage> Flag(string name, string description, Action<TMessage> set) =>
        Add(
            new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero },
            (message, _) => set(message));

    public OptionBindings<TMessage> Add<TValue>(Option<TValue> option, Action<TMessage, TValue> set)
    {
        bindings.Add((option, (message, parsed) => set(message, parsed.GetRequiredValue(option))));
        return this;
    }

    public TMessage Read(ParseResult parsed)
    {
        var message = new TMessage();
        foreach (var (_, apply) in bindings.Where(binding => parsed.GetResult(binding.Option) is { Implicit: false }))
        {
            apply(message, parsed);
        }

        return message;
    }
}
