using CardioMesh.Analyses.Analyze;
using CardioMesh.Analyses.Fir;
using CardioMesh.Analyses.Kinetics;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Analyses.Ramps;
using CardioMesh.Analyses.Spectral;
using CardioMesh.Analyses.Tilt;
using CardioMesh.Core.Analyses;
using CardioMesh.V1;

namespace CardioMesh.Analyses;

/// <summary>The analyses that a command line or a server offers, in the order in which it lists them.</summary>
public sealed class AnalysisCatalog(params IReadOnlyList<IAnalysisDefinition> all)
{
    public static AnalysisCatalog Default { get; } = new(
        new AnalyzeDefinition(),
        new RampDefinition(),
        new KineticsDefinition(),
        new FirDefinition(),
        new StairsDefinition(),
        new MngDefinition(),
        new DailyDefinition(),
        new PredictionDefinition(),
        new BeatsDefinition(),
        new TiltDefinition());

    public IReadOnlyList<IAnalysisDefinition> All => all;

    /// <summary>Those that a plan can name.</summary>
    public IEnumerable<IAnalysisDefinition> Plannable => all.Where(analysis => analysis.Triggers.Count > 0);

    public IEnumerable<AnalysisService> Services => all.Select(analysis => analysis.Service)
        .OfType<AnalysisService>()
        .DistinctBy(service => service.Implementation);

    /// <summary>Null for a rule of a newer release.</summary>
    public IAnalysisDefinition? Find(Rule rule) =>
        Plannable.FirstOrDefault(analysis => analysis.Kind == rule.Analysis?.OptionsCase);
}
