using System.CommandLine;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Transfer;
using CardioMesh.V1;
using FieldMask = Google.Protobuf.WellKnownTypes.FieldMask;

namespace CardioMesh.Cli.Studies.Streaming;

/// <summary>What <c>stream</c> can say about the subject.</summary>
internal sealed class SubjectOptions
{
    private readonly IdOption site = new("--site", "The subject's site. It cannot be changed later.");
    private readonly NumberOption mass = new("--mass", "KG", min: 1, max: 500) { Description = "Body mass." };
    private readonly NumberOption age = new("--age", "YEARS", min: 0, max: 130) { Description = "Age." };
    private readonly NumberOption height = new("--height", "CM", min: 30, max: 280) { Description = "Height." };
    private readonly Option<string> sex = new Option<string>("--sex") { Description = "Sex." }.AcceptOnlyFromAmong(
        "female", "male");
    private readonly Option<string> group = new("--group") { Description = "The arm of the study.", HelpName = "TEXT" };

    public IEnumerable<Option> All => [site, mass, age, height, sex, group];

    /// <summary>
    /// Creates or updates the subject. What is typed wins over what is stored, and that over the file.
    /// </summary>
    public async Task EnsureAsync(
        CardioMeshClient client,
        Scope scope,
        SubjectAttributes? inFile,
        ParseResult parsed,
        CancellationToken cancellationToken,
        string reason = "")
    {
        var typed = Typed(parsed);
        var initial = new Subject { Site = parsed.GetValue(site) ?? "", Attributes = Overlay(inFile, typed) };
        var subject = await client.EnsureSubjectAsync(scope.StudyName, scope.Subject!, initial, cancellationToken);
        if (initial.Site.Length > 0 && initial.Site != subject.Site)
        {
            var actual = subject.Site.Length > 0 ? $"site '{subject.Site}'" : "no site";
            throw RefusalException.BadData(
                "OTHER_SITE", $"{subject.Name} belongs to {actual}, not '{initial.Site}'. Check --subject and --site.");
        }

        var attributes = Overlay(inFile, subject.Attributes, typed);
        if (!attributes.IsSameAs(subject.Attributes ?? new SubjectAttributes()))
        {
            var request = new UpdateSubjectRequest
            {
                Subject = new Subject { Name = subject.Name, Attributes = attributes },
                UpdateMask = FieldMask.FromString("attributes"),
                Reason = reason,
            };
            await client.Subjects.UpdateSubjectAsync(request, cancellationToken: cancellationToken);
        }
    }

    private static SubjectAttributes Overlay(params SubjectAttributes?[] layers)
    {
        var merged = new SubjectAttributes();
        Array.ForEach(layers, merged.MergeFrom);
        return merged;
    }

    private SubjectAttributes Typed(ParseResult parsed) => Overlay(
        new() { Sex = parsed.GetValue(sex) ?? "", Group = parsed.GetValue(group) ?? "" },
        parsed.GetValue(mass) is { } kilograms ? new() { Mass = kilograms } : null,
        parsed.GetValue(age) is { } years ? new() { Age = years } : null,
        parsed.GetValue(height) is { } centimetres ? new() { Height = centimetres } : null);
}
