using CardioMesh.Core;
using CardioMesh.Prediction.Features;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Prediction.Models;

/// <summary>A checked model file, ready to predict. It never changes, so threads may share it.</summary>
public sealed class TrainedModel
{
    private readonly ByteString file;
    private readonly Regression regression;

    private TrainedModel(ByteString file)
    {
        this.file = file;
        (Body, Checksum) = ModelFile.Read(file.Span);
        Features = new FeatureSet(Body.Card.Features, Body.Card.Filter);
        regression = new Regression(Body);
    }

    public string Checksum { get; }

    internal Vo2Model Body { get; }

    internal Vo2ModelCard Card => Body.Card;

    internal FeatureSet Features { get; }

    /// <exception cref="RefusalException">The file is damaged, foreign, or from a later release.</exception>
    public static TrainedModel Open(ByteString file) => new(file);

    public Vo2ModelFile ToMessage() => new() { Contents = file, Checksum = Checksum, Card = Card.Clone() };

    internal static TrainedModel Seal(Vo2Model body) => new(ModelFile.Write(body));

    /// <summary>VO2 in mL/kg/min for each row.</summary>
    internal double[] Predict(Table features, Vo2State state, CancellationToken cancellation)
    {
        var (filter, gain, level) = (Card.Filter, Card.Calibration?.Gain ?? 1, state.Level.Recall(2));
        var values = regression.Along(Rows(), features.Count, 1 / filter.Rate, filter.ZeroPhase, level);
        state.Level.Replace(Body.Level is null ? [] : level);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = gain * Math.Max(values[i], 0) is var value and < 1e12 ? value : throw Absurd();
        }

        return values;

        IEnumerable<double[]> Rows()
        {
            foreach (var row in Design.Of(Features).Rows(features, state))
            {
                cancellation.ThrowIfCancellationRequested();
                yield return row;
            }
        }
    }

    internal static RefusalException Absurd() =>
        RefusalException.BadData(
            "ABSURD_VALUES", "Some values are far too large to be measurements. Check their units.");
}
