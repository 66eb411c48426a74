using System.Text.Json;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Plans;

/// <summary>What <c>--when</c> calls each trigger: the first word of its name, leaving out "recording".</summary>
internal static class TriggerWords
{
    public static IReadOnlyDictionary<string, Trigger> All { get; } =
        Enum.GetValues<Trigger>().Where(trigger => trigger != Trigger.Unspecified).ToDictionary(Of);

    public static string Of(Trigger trigger) =>
        trigger == Trigger.Unspecified
            ? Of(Trigger.RecordingClosed)
            : JsonNamingPolicy.KebabCaseLower.ConvertName($"{trigger}").Split('-').First(word => word != "recording");
}
