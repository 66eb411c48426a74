using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Web.Parts;

/// <summary>Names, times and counts as the pages write them.</summary>
internal static class Wording
{
    public static string IdOf(string name) => name[(name.LastIndexOf('/') + 1)..];

    public static string IdOf(ResourceName name) => IdOf($"{name}");

    public static string TitleOf(Study study) => study.DisplayName == "" ? IdOf(study.Name) : study.DisplayName;

    public static string TitleOf(ResourceName recording, Study study) =>
        $"{recording.Subject!.Id}, {study.TitleOfVisit(recording.Id)}";

    public static string SiteName(string site) => site == "" ? "no site" : site;

    public static string Counted(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>How far into its recording a result's data goes.</summary>
    public static string Reach(Result result) => result.HasTriggerTime ? $"{result.TriggerTime:0.#} s" : "the end";

    public static string Moment(Timestamp? moment) =>
        moment is null ? "" : $"{moment.ToDateTime():yyyy-MM-dd HH:mm} UTC";

    public static string Ago(TimeProvider clock, DateTimeOffset? moment) =>
        (clock.GetUtcNow() - moment) switch
        {
            null => "never",
            { TotalSeconds: < 15 } => "just now",
            { } age => $"{Duration(age.TotalSeconds)} ago",
        };

    public static string Duration(double seconds) => seconds switch
    {
        < 10 => $"{seconds:0.##} s",
        < 100 => $"{seconds:0} s",
        < 100 * 60 => $"{seconds / 60:0} min",
        < 48 * 3600 => $"{seconds / 3600:0.#} h",
        _ => $"{seconds / 86_400:0} days",
    };
}
