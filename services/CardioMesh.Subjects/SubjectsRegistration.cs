using CardioMesh.Storage;
using CardioMesh.Subjects.Corrections;
using CardioMesh.Subjects.Live;
using CardioMesh.Subjects.Plans;
using CardioMesh.Subjects.Reading;
using CardioMesh.Subjects.Recordings;
using CardioMesh.Subjects.Running;
using CardioMesh.Subjects.Serialization;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;
using Orleans.Serialization.Serializers;

namespace CardioMesh.Subjects;

public static class SubjectsRegistration
{
    /// <summary>What it takes to call the grains, from a silo or from outside one.</summary>
    public static IServiceCollection AddSubjectCalls(this IServiceCollection services) =>
        services
            .AddSingleton<IGeneralizedCodec, ProtobufCodec>()
            .AddSingleton<IGeneralizedCopier, ProtobufCodec>()
            .AddSingleton<ITypeFilter, ProtobufCodec>()
            .AddSingleton<SubjectGrains>()
            .AddSingleton<SignalLoader>()
            .AddSingleton<AnalysisRegistry>();

    /// <summary>
    /// What it takes to host them. Call it after the silo is added, so that this work starts after the silo and stops
    /// before it. The host supplies the <see cref="Grpc.Core.CallInvoker"/> that reaches the analysis services.
    /// </summary>
    public static IServiceCollection AddSubjectHosting(this IServiceCollection services) =>
        services
            .AddPacking()
            .AddSingleton<StudyPlans>()
            .AddSingleton<ChangePlanner>()
            .AddSingleton<SourceSurvey>()
            .AddSingleton<RecordingCorrector>()
            .AddSingleton<LiveChanges>()
            .AddSingleton<RuleCalls>()
            .AddSingleton<PlanInstruments>()
            .AddSingleton<LiveCalls>()
            .AddSingleton<LiveSteps>()
            .AddSingleton<AnalysisRunner>()
            .AddSingleton<AnalysisQueue>()
            .AddHostedService(provider => provider.GetRequiredService<AnalysisQueue>())
            .AddHostedService<AnalysisSweeper>()
            .AddHostedService<PlanSweeper>()
            .AddHostedService<SiteInstruments>();
}
