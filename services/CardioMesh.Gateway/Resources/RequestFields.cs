using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Gateway.Resources;

/// <summary>Checks of the fields that several resource calls share.</summary>
internal static class RequestFields
{
    private const int MaxRequestIdLength = 64;
    private const int MaxTextLength = 256;
    private const long LastSecond = 253_402_300_799;

    public static string RequestId(string requestId) =>
        requestId.Length <= MaxRequestIdLength && !requestId.Any(char.IsControl)
            ? requestId
            : throw RefusalException.BadOption(
                "request_id", $"A request id is at most {MaxRequestIdLength} printable characters. Use a UUID.");

    /// <summary>Refuses a timestamp that could be stored but never printed.</summary>
    public static Timestamp? Moment(Timestamp? moment, string field) =>
        moment is null or { Seconds: >= 0 and < LastSecond, Nanos: >= 0 and < 1_000_000_000 }
            ? moment
            : throw RefusalException.BadOption(
                field, $"The {field} is not a moment from 1970 to 9999. Give it in seconds.");

    /// <summary>Checks a name that is a collection, with its slash, and an id.</summary>
    public static string NameIn(string collection, string name) =>
        name.StartsWith(collection, StringComparison.Ordinal)
            ? collection + ResourceName.CheckId(name[collection.Length..], "name")
            : throw RefusalException.BadOption("name", $"The name must have the form {collection}ID.");

    public static void CheckText(string text, string field)
    {
        if (text.Length > MaxTextLength)
        {
            throw RefusalException.BadOption(
                field, $"The {field} is longer than {MaxTextLength} characters. Shorten it.");
        }
    }

    public static void CheckAttributes(SubjectAttributes? attributes)
    {
        if (attributes is null)
        {
            return;
        }

        CheckRange(attributes.HasMass, attributes.Mass, "mass", 0.3, 700, "kg");
        CheckRange(attributes.HasAge, attributes.Age, "age", 0, 130, "years");
        CheckRange(attributes.HasHeight, attributes.Height, "height", 20, 300, "cm");
        CheckText(attributes.Group, "group");
        if (attributes.Sex is not ("" or "female" or "male"))
        {
            throw RefusalException.BadOption("sex", "The sex must be 'female' or 'male', or be left out.");
        }
    }

    private static void CheckRange(bool isSet, double value, string field, double low, double high, string unit)
    {
        if (isSet && !(value >= low && value <= high))
        {
            throw RefusalException.BadOption(
                field, $"The {field} is {value}. Give it in {unit}, from {low} to {high}.");
        }
    }
}
