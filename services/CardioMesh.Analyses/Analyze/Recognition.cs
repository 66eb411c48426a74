using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Analyses.Analyze;

/// <summary>A protocol in words, and the analyses that suit it, the main one first.</summary>
internal sealed record Recognition(string Protocol, params IReadOnlyList<Attempt> Attempts);

/// <summary>One analysis, the options that it was sent, and its response or its refusal.</summary>
internal sealed record Attempt(
    IAnalysisDefinition Analysis, IMessage Options, IMessage? Response, RefusalException? Refusal = null)
{
    public Result ToResult()
    {
        var result = new Result { Rule = new() { Analysis = new() }, Failure = Refusal?.ToRefusal() };
        V1.Analysis.Descriptor.Fields[Analysis.Info.Name].Accessor.SetValue(result.Rule.Analysis, Options);
        if (Response is not null)
        {
            Result.Descriptor.Fields[Analysis.Info.Name].Accessor.SetValue(result, Response);
        }

        return result;
    }
}
