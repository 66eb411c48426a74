using CardioMesh.Core;
using CardioMesh.Storage;

namespace CardioMesh.Gateway.Resources;

/// <summary>
/// Tells a parent that is missing from one that is empty, so that a mistyped name is not an empty list.
/// </summary>
internal sealed class ResourceLookup(StudyStore studies, SubjectStore subjects, RecordingStore recordings)
{
    /// <exception cref="RefusalException">NOT_FOUND.</exception>
    public Task RequireAsync(ResourceName name) =>
        name.IsStudy ? studies.GetAsync(name)
        : name.IsRecording ? recordings.GetAsync(name)
        : subjects.GetAsync(name);
}
