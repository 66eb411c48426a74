using CardioMesh.V1;

namespace CardioMesh.Prediction.Features;

/// <summary>Filters features into the columns that a regression reads.</summary>
internal abstract class Design
{
    public abstract int Width { get; }

    public static Design Of(FeatureSet set) =>
        set.Filter.TimeConstants.Count > 0 ? new LagBank(set)
        : set.Filter.HasCutoff ? new LowPass(set.Features.Count, set.Filter)
        : new Unfiltered(set.Features.Count);

    /// <summary>One row after another, in a buffer that is used again. The state moves on after the last.</summary>
    public abstract IEnumerable<double[]> Rows(Table features, Vo2State state);

    protected static IEnumerable<double[]> RowsOf(double[][] columns)
    {
        var row = new double[columns.Length];
        for (var i = 0; i < columns[0].Length; i++)
        {
            for (var column = 0; column < row.Length; column++)
            {
                row[column] = columns[column][i];
            }

            yield return row;
        }
    }

    private sealed class Unfiltered(int width) : Design
    {
        public override int Width => width;

        public override IEnumerable<double[]> Rows(Table features, Vo2State state) => RowsOf(features.Columns);
    }
}
