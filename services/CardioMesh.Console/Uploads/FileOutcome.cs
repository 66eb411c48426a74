using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Web.Uploads;

/// <summary>As far as the reading and the analysis of an upload got.</summary>
/// <param name="Problem">Why it got no further.</param>
public sealed record FileOutcome(
    string Name,
    Inspection? Inspection = null,
    SignalSet? Signals = null,
    Report? Report = null,
    string? Problem = null);
