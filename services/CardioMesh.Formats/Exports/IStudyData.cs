using CardioMesh.V1;

namespace CardioMesh.Formats.Exports;

/// <summary>What an export reads, a piece at a time. Each sequence may be gone through more than once.</summary>
public interface IStudyData
{
    IAsyncEnumerable<Subject> Subjects { get; }

    IAsyncEnumerable<Recording> Recordings { get; }

    /// <summary>Up to the source's last sequence number, even where more have been stored since.</summary>
    IAsyncEnumerable<Batch> BatchesOf(Recording recording, Source source);

    IAsyncEnumerable<Result> ResultsOf(Recording recording);
}
