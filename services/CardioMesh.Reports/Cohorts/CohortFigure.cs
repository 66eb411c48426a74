using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Reports.Cohorts;

/// <summary>Shows every subject, since a bar for the mean hides how few or how skewed they are.</summary>
public static class CohortFigure
{
    // Past this many, the lines that join a subject's values are a blot.
    private const int MaxJoined = 60;
    private const double MeanOffset = 0.25;

    public static Figure Of(CohortStatistics response) => (response.Agreement, response.InOrderOfTime()) switch
    {
        _ when response.MixedModel is not null => MixedModelView.Figure(response),
        (_, []) => new Figure("Subjects in each category.").Row(Counts(response)),
        ({ } agreement, [var first, var second]) =>
            new Figure("A: each subject, and the mean with its 95% interval. B: one against the other. "
                + $"C: Bland-Altman plot of {string.Join(" less ", response.Samples.Select(CohortWords.TitleOf))}.")
                .Row(Strips(response), Scatter(first, second))
                .Row(Differences(response.Samples[0], response.Samples[1], agreement)),
        (_, [var first, .. var others]) when others.Exists(sample => sample.Unit != first.Unit) =>
            others.Chunk(2).Aggregate(
                new Figure("Each subject's values against the first field."),
                (figure, row) => figure.Row(row.Select(other => Scatter(first, other)))),
        (_, [var only]) =>
            new Figure("A: each subject, and the mean with its 95% interval. B: their distribution.")
                .Row(Strips(response), new Panel(TitleOf(only), "Subjects").Histogram(only.Values)),
        _ => OfSubjects(response),
    };

    /// <summary>The comparison alone, for samples in one unit.</summary>
    public static Figure OfSubjects(CohortStatistics response) => response.MixedModel is null
        ? new Figure("Each subject, and the mean with its 95% interval.").Row(Strips(response))
        : MixedModelView.Figure(response);

    private static string TitleOf(CohortSample sample) => Axis.Titled(CohortWords.TitleOf(sample), sample.Unit);

    private static Panel Counts(CohortStatistics response) =>
        new Panel(new Axis("") { Categories = [.. response.Counts.Select(each => each.Category)] }, "Subjects")
            .Bars(
                response.Counts.Select((_, index) => (double)index),
                response.Counts.Select(each => (double)each.Count));

    private static Panel Strips(CohortStatistics response)
    {
        var samples = response.InOrderOfTime();
        var across = new Axis(CohortWords.Capitalized(response.Factor()))
        {
            Categories = samples is [_] && response.Factor() is "" ? [""] : samples.ConvertAll(CohortWords.TitleOf),
        };
        var quantity = response.Quantities() is [var only] ? only : "Value";
        var panel = new Panel(across, Axis.Titled(quantity, samples[0].Unit));
        var joined = response.Design == "paired" && samples[0].Count <= MaxJoined ? samples[0].Count : 0;
        foreach (var subject in Enumerable.Range(0, joined))
        {
            var positions = samples.Select((_, index) => index + Jitter(subject));
            panel.Line(positions, samples.Select(sample => sample.Values[subject]), ink: Ink.Grey, stroke: Stroke.Thin);
        }

        foreach (var (index, sample) in samples.Index())
        {
            var positions = sample.Values.Select((_, subject) => index + Jitter(subject));
            panel.Points(positions, sample.Values, ink: Inks.At(index), symbol: SymbolFor(sample));
            panel.ErrorBars([index + MeanOffset], [Low(sample.Mean)], [High(sample.Mean)], ink: Ink.Black);
            panel.Points([index + MeanOffset], [sample.Mean.Value], ink: Ink.Black, symbol: Symbol.Square);
        }

        return panel;
    }

    private static Panel Scatter(CohortSample first, CohortSample second)
    {
        var panel = new Panel(TitleOf(first), TitleOf(second));
        if (first.Unit == second.Unit)
        {
            double[] ends = [Math.Min(first.Minimum, second.Minimum), Math.Max(first.Maximum, second.Maximum)];
            panel.Line(ends, ends, ink: Ink.Grey, stroke: Stroke.Dashed);
        }

        return panel.Points(first.Values, second.Values, symbol: SymbolFor(first));
    }

    private static Panel Differences(CohortSample first, CohortSample second, Agreement agreement) =>
        new Panel(Axis.Titled("Mean of the two", first.Unit), Axis.Titled("Difference", first.Unit))
            .HorizontalLine(agreement.Bias.Value, "bias", Ink.Vermilion, Stroke.Solid)
            .HorizontalLine(agreement.LowerLimit.Value, "95% limits of agreement", Ink.Vermilion, Stroke.Dashed)
            .HorizontalLine(agreement.UpperLimit.Value, ink: Ink.Vermilion, stroke: Stroke.Dashed)
            .Points(
                first.Values.Zip(second.Values, (one, other) => (one + other) / 2),
                first.Values.Zip(second.Values, (one, other) => one - other),
                symbol: SymbolFor(first));

    private static Symbol SymbolFor(CohortSample sample) => sample.Count > 200 ? Symbol.SmallDot : Symbol.Dot;

    /// <summary>Multiples of the golden ratio spread out evenly, however many there are.</summary>
    internal static double Jitter(int subject) => 0.24 * ((0.5 + 0.618034 * subject) % 1 - 0.5);

    private static double Low(Estimate mean) => mean.HasLow ? mean.Low : double.NaN;

    private static double High(Estimate mean) => mean.HasHigh ? mean.High : double.NaN;
}
