using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Tilt.Beats;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Experiments;

/// <summary>
/// A recording read as one experiment: which input moved, what answered, and where to fit and to test.
/// </summary>
internal sealed class Experiment
{
    /// <exception cref="RefusalException">The options are wrong, or the recording holds no such experiment.</exception>
    public Experiment(SignalSet? signals, TiltOptions given, Limits limits)
    {
        var input = given.Input is "" ? InputChannel.Guess(signals, given, limits) : given.Input;
        Options = TiltDefaults.For(input, given);
        Input = InputChannel.Of(signals, Options, limits);
        Outputs = FindOutputs(signals, limits);
        if (Options.Window.Count == 0)
        {
            var longest = Outputs.Select(output => output.Record).MaxBy(record => record.Times[^1] - record.Times[0])!;
            TiltMemory.CheckWindowChoice(this, longest, limits);
            Warnings.Note("WINDOW_CHOSEN", WindowChoice.FillIn(Options, Input, longest));
        }

        Window = TimeRange.Of(Options.Window);
        if (!Outputs.Any(output => Window.IsCoveredBy(output.Record)))
        {
            throw Refusals.Outside("window", Window, Outputs[0].Record);
        }

        if (!Input.MovesIn(Window))
        {
            throw Refusals.StillInput(input, Window);
        }

        Test = ChooseTest(limits);
        TiltMemory.CheckIdentification(this, limits);
        ReadOtherInputs(signals, limits);
        if (!Input.IsAngle && Options.Sigmoid is not "on")
        {
            Warnings.Check(
                "OPTION_IGNORED",
                "`sigmoid` was ignored, because it has no effect unless the input is the angle.");
        }

        if (Options.Angles.Count == 0 && Input.Series.Count > 100 && !Window.IsCoveredBy(Input.Series))
        {
            Warnings.Check(
                "INPUT_INCOMPLETE",
                $"'{input}' does not cover the window. It is taken to be level beyond its ends.");
        }
    }

    public TiltOptions Options { get; }

    public InputChannel Input { get; }

    public List<OutputChannel> Outputs { get; }

    public TimeRange Window { get; }

    public TimeRange? Test { get; }

    /// <summary>In degrees: how far the table tilted, or where it stood.</summary>
    public double? Angle { get; private set; }

    public bool WithFes { get; private set; }

    public Notices Warnings { get; } = [];

    private List<OutputChannel> FindOutputs(SignalSet? signals, Limits limits)
    {
        if (Options.Outputs.Count > 0)
        {
            return [.. Options.Outputs.Select(
                name => OutputChannel.Find(signals, name, limits) ?? throw Missing(name))];
        }

        var found = Waveform.BeatChannels.Where(name => name != Options.Input)
            .Select(name => OutputChannel.Find(signals, name, limits))
            .OfType<OutputChannel>()
            .ToList();
        return found.Count > 0 ? found : throw Refusals.NoOutput();

        RefusalException Missing(string name) =>
            RefusalException.BadData(
                Waveform.BeatChannels.Contains(name) ? Refusals.NoBeatsReason : "CHANNEL_MISSING",
                $"There are no beats of '{name}', and no waveform that gives them. "
                + "Name another channel in `outputs`, or map a column of the file to it.");
    }

    private TimeRange? ChooseTest(Limits limits)
    {
        var record = Outputs.MaxBy(output => output.Record.Times[^1])!.Record;
        var asked = Options.Test.Count > 0 ? TimeRange.Of(Options.Test) : new TimeRange(Window.To, record.Times[^1]);
        var test = asked.IsCoveredBy(record)
            ? asked
            : new TimeRange(Math.Max(asked.From, record.Times[0]), Math.Min(asked.To, record.Times[^1]));
        if (test.Seconds < TimeRange.Shortest)
        {
            Warnings.Note("NO_TEST_SPAN", "Under a minute follows the window, so there is no test R².");
            return Options.Test.Count == 0 ? null : throw Refusals.Outside("test", asked, record);
        }

        limits.CheckAnalysisSamples(test.Seconds / Sampling.Step);
        if (test != asked)
        {
            Warnings.Note("TEST_SPAN_CUT", $"The test span was cut to the record: {test}.");
        }

        if (!Input.MovesIn(test))
        {
            Warnings.Note(
                "STILL_TEST_SPAN",
                $"'{Input.Name}' does not move in the test span, {test}, so the test R² says little.");
        }

        Options.Test.Clear();
        Options.Test.Add([test.From, test.To]);
        return test;
    }

    private void ReadOtherInputs(SignalSet? signals, Limits limits)
    {
        var others = TableInputs.All.Where(name => name != Input.Name)
            .Select(name => InputChannel.Logged(signals, name, limits))
            .OfType<InputChannel>()
            .ToList();
        Angle = Input.IsAngle ? Input.Over(Window).MaxBy(Math.Abs)
            : Options.Angles is [var given] ? given
            : others.Find(other => other.IsAngle)?.Over(Window).Average();

        // A level of 0 is still a current, the least one, so the channel's presence is what counts.
        WithFes = Input.Name == TableInputs.Stepping && others.Exists(other => other.Name == TableInputs.Fes);
        foreach (var other in others.Where(other => other.MovesIn(Window)))
        {
            Warnings.Check(
                "SECOND_INPUT_MOVES",
                $"'{other.Name}' moves in the window too, and its effect is credited to '{Input.Name}'.");
        }
    }
}
