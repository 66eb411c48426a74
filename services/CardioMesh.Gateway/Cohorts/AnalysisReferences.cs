using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Gateway.Cohorts;

public static class AnalysisReferences
{
    /// <summary>
    /// Options can name what a study holds, such as a trained model. Where the gateway calls the analysis with the
    /// cluster's key, nobody after it can tell whether the person asking may read that.
    /// </summary>
    /// <exception cref="RefusalException">PERMISSION_DENIED.</exception>
    public static async Task RequireReadableAsync(this AccessPolicy policy, Caller caller, Analysis analysis)
    {
        var texts = FieldsOf(analysis).OfType<IMessage>().SelectMany(FieldsOf).OfType<string>();
        foreach (var text in texts)
        {
            if (text.Split('/') is ["studies", var study, ..])
            {
                await policy.RequireAsync(caller, Right.Read, ResourceName.NewStudy(study, "study"));
            }
        }
    }

    private static IEnumerable<object?> FieldsOf(IMessage message) =>
        message.Descriptor.Fields.InDeclarationOrder().Select(field => field.Accessor.GetValue(message));
}
