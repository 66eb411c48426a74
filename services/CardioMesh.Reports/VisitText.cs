using CardioMesh.V1;

namespace CardioMesh.Reports;

/// <summary>The words for a visit's state, the same in a terminal, a table and a page.</summary>
public static class VisitText
{
    public static string Of(VisitState state) => state switch
    {
        VisitState.Missing => "missing",
        VisitState.Streaming => "streaming",
        VisitState.Analyzing => "analysing",
        VisitState.NeedsReview => "needs review",
        VisitState.Approved => "approved",
        VisitState.Failed => "failed",
        VisitState.Retracted => "retracted",
        _ => "stored",
    };

    /// <summary>Such as "ready: 12, left out: 2".</summary>
    public static string CountsOf(ImportSummary summary) => string.Join(
        ", ",
        summary.Files.CountBy(file => file.State)
            .OrderBy(all => all.Key)
            .Select(all => $"{Of(all.Key)}: {all.Value:N0}"));

    public static string Of(ImportState state) => state switch
    {
        ImportState.Ready => "ready",
        ImportState.Stored => "stored",
        ImportState.AlreadyStored => "already stored",
        ImportState.LeftOut => "left out",
        _ => "held back",
    };
}
