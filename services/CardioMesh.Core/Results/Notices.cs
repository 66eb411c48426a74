using System.Collections.ObjectModel;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Core.Results;

/// <summary>The warnings of one analysis, each with a code that never changes and a level.</summary>
public sealed class Notices : Collection<Notice>
{
    /// <summary>The code of a warning that has none, as in a result that was stored without a verdict.</summary>
    public const string Unclassified = "UNCLASSIFIED";

    /// <summary>A response's warnings, worst first, whether or not it has a <see cref="Quality"/>.</summary>
    public static List<Notice> Of(IMessage? response)
    {
        var coded = (ResultFields.Field(response, "quality") as Quality)?.Notices ?? [];
        var plain = ResultFields.Warnings(response).Except(coded.Select(notice => notice.Text))
            .Select(text => new Notice { Code = Unclassified, Level = NoticeLevel.Check, Text = text });
        return [.. coded.Concat(plain).OrderByDescending(notice => notice.Level)];
    }

    public static Verdict VerdictOf(IEnumerable<Notice> notices) =>
        notices.Select(notice => notice.Level).DefaultIfEmpty().Max() switch
        {
            NoticeLevel.DoNotUse => Verdict.DoNotUse,
            NoticeLevel.Check => Verdict.Check,
            _ => Verdict.Good,
        };

    /// <summary>Good to know. The numbers and their intervals stand.</summary>
    public void Note(string code, string text) => Add(new() { Code = code, Level = NoticeLevel.Note, Text = text });

    /// <summary>A person should look before using the numbers.</summary>
    public void Check(string code, string text) => Add(new() { Code = code, Level = NoticeLevel.Check, Text = text });

    /// <summary>The main numbers are probably wrong, or mean nothing.</summary>
    public void DoNotUse(string code, string text) =>
        Add(new() { Code = code, Level = NoticeLevel.DoNotUse, Text = text });

    /// <summary>Joins these to the response's own, and renews its <c>warnings</c> and its <c>quality</c>.</summary>
    public void AddTo(IMessage response)
    {
        List<Notice> all = [.. Of(response).Concat(this).Distinct().OrderByDescending(notice => notice.Level)];
        var warnings = ResultFields.Warnings(response);
        warnings.Clear();
        warnings.Add(all.Select(notice => notice.Text));
        response.Descriptor.FindFieldByName("quality")?.Accessor
            .SetValue(response, new Quality { Verdict = VerdictOf(all), Notices = { all } });
    }
}
