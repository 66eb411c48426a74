using System.Globalization;
using CardioMesh.Core.Results;
using CardioMesh.V1;

namespace CardioMesh.Formats.Exports;

/// <summary>Results in long form: a row for each number or text, whatever the analysis.</summary>
public static class TidyResults
{
    /// <returns>The number of results.</returns>
    public static async Task<int> WriteAsync(
        IAsyncEnumerable<Recording> recordings,
        Func<Recording, IAsyncEnumerable<Result>> resultsOf,
        TableFormat format,
        Stream stream)
    {
        var (table, count) = (TableWriter.For(format, TidyTables.Results, stream), 0);
        await foreach (var recording in recordings)
        {
            var (subject, visit) = recording.IdsOf();
            var results = await resultsOf(recording).Select(Flatten).ToListAsync();
            var final = results.GroupBy(result => (result.Rule, result.Analysis))
                .Select(rule => rule.MaxBy(result => (result.Rank, result.Id))!.Id)
                .ToHashSet();
            foreach (var (id, rule, analysis, rank, rows) in results)
            {
                double? time = double.IsFinite(rank) ? rank : null;
                foreach (var row in rows)
                {
                    await table.AddAsync([subject, visit, rule, id, final.Contains(id), time, analysis, .. row]);
                }
            }

            count += results.Count;
        }

        await table.CompleteAsync();
        return count;
    }

    /// <summary>A result that holds no field, such as a failure, still gets one row.</summary>
    private static Flat Flatten(Result result)
    {
        var remarks = string.Join(' ', ResultFields.WarningsOf(result));
        var rows = ResultFields.Of(result).DefaultIfEmpty().Select(field => new object?[]
        {
            field.Value?.Field.Split('.', 2)[1],
            field.Value is { HasNumber: true } ? field.Value.Number : null,
            field.Value?.Text,
            field.Estimate is { HasStandardError: true } ? field.Estimate.StandardError : null,
            field.Estimate is { HasLow: true } ? field.Estimate.Low : null,
            field.Estimate is { HasHigh: true } ? field.Estimate.High : null,
            field.Value?.Unit,
            remarks,
            result.Failure?.Message,
        });
        var id = long.Parse(result.Name.Split('/')[^1], CultureInfo.InvariantCulture);
        return new(id, result.Rule.Id, ResultFields.AnalysisOf(result.Rule), ResultFields.RankOf(result), [.. rows]);
    }

    private sealed record Flat(long Id, string Rule, string Analysis, double Rank, List<object?[]> Rows);
}
