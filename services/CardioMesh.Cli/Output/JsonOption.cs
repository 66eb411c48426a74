using System.CommandLine;
using System.Text.Json.Nodes;
using Google.Protobuf;

namespace CardioMesh.Cli.Output;

/// <summary><c>--json</c>: one line of proto3 JSON for each response, and nothing else on standard output.</summary>
internal sealed class JsonOption : Option<bool>
{
    private static JsonFormatter Formatter =>
        field ??= new(JsonFormatter.Settings.Default.WithFormatDefaultValues(true));

    public JsonOption()
        : base("--json") => Description = "Print the response as one line of JSON.";

    /// <summary>Prints the response as JSON if that was asked for, and otherwise for a person.</summary>
    public void Print<T>(ParseResult parsed, T response, Action<T> forPerson)
        where T : IMessage
    {
        if (parsed.GetValue(this))
        {
            Print(response);
        }
        else
        {
            forPerson(response);
        }
    }

    public static void Print(IMessage response) => System.Console.WriteLine(Formatter.Format(response));

    /// <summary>The line that stands in for the response of an input that failed.</summary>
    public static void Print(Failure failure) =>
        System.Console.WriteLine(
            new JsonObject { ["error"] = failure.Message, ["reason"] = failure.Reason }.ToJsonString());
}
