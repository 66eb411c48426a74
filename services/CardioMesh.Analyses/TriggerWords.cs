using System.Text.Json;
using CardioMesh.V1;

namespace CardioMesh.Analyses;

/// <summary>What <c>--when</c> calls each trigger: the first word of its name, leaving out "recording".</summary>
public static class TriggerWords
{
    public static IReadOnlyDictionary<string, Trigger> All { get; } =
        Enum.GetValues<Trigger>().Where(trigger => trigger != Trigger.Unspecified).ToDictionary(Of);

    public static string Of(Trigger trigger) =>
        trigger == Trigger.Unspecified
            ? Of(Trigger.RecordingClosed)
            : JsonNamingPolicy.KebabCaseLower.ConvertName($"{trigger}").Split('-').First(word => word != "recording");

    /// <summary>Completes "The analysis runs".</summary>
    public static string Describe(Trigger trigger) => trigger switch
    {
        Trigger.Live => "live",
        Trigger.StepFinished => "when a step has finished",
        Trigger.PeriodFinished => "when a period has finished",
        Trigger.DayEnded => "when a day has ended",
        _ => "when the recording is closed",
    };
}
