using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.Storage.Corrections;
using CardioMesh.Subjects;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Corrections;

/// <summary>Takes a correction to whatever holds its value: a subject, a result, or a recording's grain.</summary>
internal sealed class Corrector(
    CorrectionStore corrections,
    SubjectStore subjects,
    RecordingStore recordings,
    SubjectGrains grains,
    AccessPolicy access)
{
    /// <param name="correction">Where it has a value before, that must be the present one.</param>
    /// <exception cref="RefusalException">It does not fit, or would change nothing.</exception>
    public async Task<Correction> MakeAsync(ResourceName target, NewCorrection correction, Caller caller)
    {
        var draft = correction.Value;
        var isOfSubject = draft.After is { HasWithdrawn: true } or { Attributes: not null };
        if (isOfSubject == target.IsRecording)
        {
            throw RefusalException.BadOption(
                "parent", $"That is a correction of a {(isOfSubject ? "subject" : "recording")}. Name one.");
        }

        if (draft.After.HasSubjectId)
        {
            await CheckMoveAsync(target, target.Study.Child(draft.After.SubjectId, "subject_id"), caller);
        }

        var made = isOfSubject ? await CorrectSubjectAsync(target, correction)
            : draft.After.Review is not null ? await ReviewAsync(target, correction)
            : await grains.CallAsync(target, grain => grain.CorrectAsync($"{target}", draft, correction.RequestId));
        return made ?? throw RefusalException.Conflict("NO_CHANGE", $"{target} already is so. Nothing was changed.");
    }

    private async Task CheckMoveAsync(ResourceName recording, ResourceName to, Caller caller)
    {
        // First, so that a site does not learn which subjects other sites have.
        await access.RequireAsync(caller, Right.Write, to);
        var (owner, newOwner) = (await subjects.GetAsync(recording.Subject!), await subjects.GetAsync(to));
        if (newOwner.Site != owner.Site)
        {
            throw RefusalException.Conflict(
                "OTHER_SITE", $"{to} is at another site. A recording can move only among one site's subjects.");
        }

        if (newOwner.Withdrawn)
        {
            throw RefusalException.Withdrawn(to);
        }
    }

    private async Task<Correction?> ReviewAsync(ResourceName recording, NewCorrection correction)
    {
        var isUndo = correction.Value.Before is not null;
        var review = correction.Value.After.Review;
        return await corrections.TryReviewAsync(await recordings.GetAsync(recording), correction)
            ? correction.Value
            : throw (isUndo
                ? CorrectionStore.ChangedSince()
                : RefusalException.Conflict(
                    "NO_CHANGE",
                    $"{recording} has no {(review.Approved ? "current, unapproved" : "approved")} result "
                    + $"{review.ResultId}. 'results list' shows how each stands."));
    }

    private async Task<Correction?> CorrectSubjectAsync(ResourceName name, NewCorrection correction)
    {
        var (expected, wanted) = (correction.Value.Before, correction.Value.After);
        await subjects.CorrectAsync(name, Change, correction);
        return correction.Value.Name is "" ? null : correction.Value;

        void Change(Subject subject)
        {
            if (wanted.HasWithdrawn)
            {
                subject.Withdrawn = wanted.Withdrawn;
                return;
            }

            // This is an undo. Only the attributes that were corrected go back, so others may have changed since.
            var corrected = wanted.Attributes.FieldsThatDifferFrom(expected.Attributes).ToList();
            if ((subject.Attributes ??= new()).FieldsThatDifferFrom(expected.Attributes).Intersect(corrected).Any())
            {
                throw CorrectionStore.ChangedSince();
            }

            subject.Attributes.CopyFields(wanted.Attributes, corrected);
        }
    }
}
