using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Core.Results;

/// <summary>For passing warnings on, from a part to the whole and to a reader.</summary>
public static class NoticeLists
{
    public static void AddRange(this Notices notices, IEnumerable<Notice> others)
    {
        foreach (var notice in others)
        {
            notices.Add(notice);
        }
    }

    /// <summary>Copies whose texts say what they concern, as in "hr: ...".</summary>
    public static IEnumerable<Notice> Prefixed(this IEnumerable<Notice> notices, string subject) =>
        notices.Select(notice => new Notice(notice) { Text = $"{subject}: {notice.Text}" });

    /// <summary>Also of a result that was stored without one. Null for a message that never has a verdict.</summary>
    public static Quality? QualityOf(IMessage? response) =>
        response?.Descriptor.FindFieldByName("quality")?.MessageType == Quality.Descriptor
        && Notices.Of(response) is var notices
            ? new() { Verdict = Notices.VerdictOf(notices), Notices = { notices } }
            : null;

    /// <summary>Those that ask something of a reader, which notes do not.</summary>
    public static IEnumerable<Notice> WithoutNotes(this IEnumerable<Notice> notices) =>
        notices.Where(notice => notice.Level != NoticeLevel.Note);
}
