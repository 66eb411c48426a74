using CardioMesh.V1;

namespace CardioMesh.Reports;

/// <summary>How a stored result stands, for a person.</summary>
public static class ResultStanding
{
    public static string Word(Result result) => result.State switch
    {
        ResultState.OutOfDate => "out of date",
        ResultState.Superseded => "superseded",
        ResultState.Withdrawn => "withdrawn",
        _ => result.Approval is null ? "current" : "approved",
    };

    /// <summary>Empty for a result that is simply current.</summary>
    public static string Explain(Result result) => result switch
    {
        { State: ResultState.OutOfDate } => "Out of date: something that it read has changed, and it is being redone.",
        { State: ResultState.Superseded } => $"Superseded by {result.SupersededBy}.",
        { State: ResultState.Withdrawn } => "Withdrawn: its rule was removed, or its recording retracted or reopened.",
        { Approval: { } approval } => $"Approved by {approval.Reviewer} on {approval.Time.ToDateTime():yyyy-MM-dd}.",
        _ => "",
    };
}
