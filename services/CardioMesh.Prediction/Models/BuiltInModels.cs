using Google.Protobuf;

namespace CardioMesh.Prediction.Models;

/// <summary>
/// The models that come with the program. A new version joins the old ones, which rules may still name.
/// </summary>
public static class BuiltInModels
{
    public const string Shirt = "shirt-v1";
    public const string HrAcc = "hr-acc-v1";

    private static readonly Dictionary<string, Lazy<TrainedModel>> Models =
        new[] { Shirt, HrAcc }.ToDictionary(name => name, name => new Lazy<TrainedModel>(() => Load(name)));

    /// <summary>The name with its version, which is the newest unless given. Null for any other name.</summary>
    public static string? FullName(string name) => name switch
    {
        "shirt" => Shirt,
        "hr-acc" => HrAcc,
        _ => Models.ContainsKey(name) ? name : null,
    };

    public static TrainedModel? Find(string name) => FullName(name) is { } full ? Models[full].Value : null;

    private static TrainedModel Load(string name)
    {
        using var resource = typeof(BuiltInModels).Assembly.GetManifestResourceStream(name)!;
        return TrainedModel.Open(ByteString.FromStream(resource));
    }
}
