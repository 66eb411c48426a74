using CardioMesh.V1;

namespace CardioMesh.Reports;

/// <summary>The words for verdicts, the same in a terminal, a table and a page.</summary>
public static class QualityText
{
    public static string Of(Verdict verdict) => verdict switch
    {
        Verdict.Good => "good",
        Verdict.DoNotUse => "do not use",
        _ => "check",
    };
}
