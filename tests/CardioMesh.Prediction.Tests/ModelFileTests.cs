using CardioMesh.Prediction.Models;
using CsCheck;
using Google.Protobuf;

namespace CardioMesh.Prediction.Tests;

public class ModelFileTests
{
    private static readonly Dictionary<string, Action<Vo2Model>> Forgeries = new()
    {
        ["a tree that loops"] = model => model.Trees[0].Left[0] = 0,
        ["a leaf that is not there"] = model => model.Trees[0].Right[0] = -1000,
        ["a column that is not there"] = model => model.Trees[0].Columns[0] = 10_000,
        ["too few weights"] = model => model.Linear.Weights.RemoveAt(0),
        ["a weight of NaN"] = model => model.Linear.Weights[0] = double.NaN,
        ["an endless rate"] = model => model.Card.Filter.Rate = 1e12,
        ["no features"] = model => model.Card.Features.Clear(),
        ["no card"] = model => model.Card = null,
        ["no intervals"] = model => model.Errors = null,
    };

    public static TheoryData<string> ForgeryNames => [.. Forgeries.Keys];

    private static TrainedModel Sound => BuiltInModels.Find("hr-acc");

    [Fact]
    public void Any_changed_bit_or_cut_is_refused()
    {
        var file = Sound.ToMessage().Contents.ToByteArray();
        var places = Gen.OneOf(Gen.Int[0, 50], Gen.Int[0, file.Length - 1]);
        Gen.Select(places, Gen.Int[0, 7]).Array[200].Sample(
            cases => Assert.All(cases, each =>
            {
                var changed = file.ToArray();
                changed[each.Item1] ^= (byte)(1 << each.Item2);
                Refused("BAD_MODEL", () => TrainedModel.Open(ByteString.CopyFrom(changed)));
                Refused("BAD_MODEL", () => TrainedModel.Open(ByteString.CopyFrom(file, 0, each.Item1)));
            }),
            seed: "0000000000a1",
            iter: 1);
    }

    [Theory, MemberData(nameof(ForgeryNames))]
    public void A_right_checksum_does_not_excuse_nonsense(string forgery)
    {
        var model = Sound.Body.Clone();
        Forgeries[forgery](model);

        Refused("BAD_MODEL", () => TrainedModel.Open(ModelFile.Write(model)));
    }

    [Fact]
    public void A_later_format_asks_for_a_newer_release()
    {
        var file = Sound.ToMessage().Contents.ToByteArray();
        file[8] = 3;

        Assert.Contains(
            "newer release", Refused("BAD_MODEL", () => TrainedModel.Open(ByteString.CopyFrom(file))).Message);
    }

    [Theory, InlineData("shirt", "hr,ve,bf,acc,cadence"), InlineData("hr-acc", "hr,acc")]
    public void A_built_in_model_is_small_and_credits_its_data(string name, string features)
    {
        var model = Local.Prediction.OpenVo2Model(new() { Options = new() { Model = name } }, cancellationToken: Token);

        Assert.InRange(model.Contents.Length, 1000, 40_000);
        Assert.Equal(features.Split(','), model.Card.Features.Select(feature => feature.Name));
        Assert.Contains("Beltrame", model.Card.Description);
        Assert.Contains("CC BY 4.0", model.Card.Description);
    }

    [Fact]
    public void A_stored_models_file_is_not_handed_out_by_name()
    {
        var analysis = new PredictionAnalysis(Limits.Default, stored: Sound);
        var options = new PredictionOptions { Model = "studies/a/models/b/versions/1" };

        Refused("BAD_OPTION", () => analysis.Open(options));
        Refused("BAD_OPTION", () => analysis.Calibrate(new(), options, Token));
    }

    [Fact]
    public async Task A_server_without_a_store_says_so()
    {
        const string name = "studies/a/models/b/versions/1";

        var refusal = await Assert.ThrowsAsync<RefusalException>(() => new StoredModelCache(null).FindAsync(name));

        Assert.Equal("NO_MODEL_STORE", refusal.Reason);
    }
}
