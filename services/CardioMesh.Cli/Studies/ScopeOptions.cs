using System.CommandLine;
using CardioMesh.Transfer;

namespace CardioMesh.Cli.Studies;

/// <summary><c>--study S [--subject X [--recording R]]</c>.</summary>
internal sealed class ScopeOptions
{
    private readonly IdOption study = new("--study", "The study's id.") { Required = true };
    private readonly IdOption subject = new("--subject", "The subject's pseudonym.");
    private readonly IdOption recording = new("--recording", "The id of one of the subject's recordings.");

    private ScopeOptions()
    {
        recording.Validators.Add(option =>
        {
            if (option.GetResult(subject) is null)
            {
                option.AddError("--recording needs --subject too.");
            }
        });
    }

    public static ScopeOptions OfStudy(Command command)
    {
        var options = new ScopeOptions();
        command.Add(options.study);
        return options;
    }

    public static ScopeOptions OfSubject(Command command)
    {
        var options = OfStudy(command);
        options.subject.Required = true;
        command.Add(options.subject);
        return options;
    }

    public static ScopeOptions OfAnyPart(Command command)
    {
        var options = OfStudy(command);
        command.Add(options.subject);
        command.Add(options.recording);
        return options;
    }

    public static ScopeOptions OfRecording(Command command)
    {
        var options = OfAnyPart(command);
        options.subject.Required = options.recording.Required = true;
        return options;
    }

    public Scope Read(ParseResult parsed) =>
        new(parsed.GetRequiredValue(study)!, parsed.GetValue(subject), parsed.GetValue(recording));
}
