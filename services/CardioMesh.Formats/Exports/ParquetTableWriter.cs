using Parquet;
using Parquet.Schema;

namespace CardioMesh.Formats.Exports;

internal sealed class ParquetTableWriter(TidyTable table, Stream stream) : TableWriter
{
    private const int RowsPerGroup = 1 << 16;

    private readonly DataField[] fields = Array.ConvertAll(table.Columns, FieldOf);
    private readonly List<object?[]> rows = [];
    private ParquetWriter? writer;

    public override ValueTask AddAsync(params object?[] cells)
    {
        rows.Add(cells);
        return rows.Count < RowsPerGroup ? ValueTask.CompletedTask : WriteGroupAsync();
    }

    public override async ValueTask CompleteAsync()
    {
        await WriteGroupAsync();
        await writer!.DisposeAsync();
    }

    private static DataField FieldOf(TidyColumn column) => column.Type switch
    {
        "number" => new DataField<double?>(column.Name),
        "integer" => new DataField<long?>(column.Name),
        "boolean" => new DataField<bool?>(column.Name),
        _ => new DataField<string>(column.Name),
    };

    private async ValueTask WriteGroupAsync()
    {
        writer ??= await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        if (rows.Count == 0)
        {
            return;
        }

        using var group = writer.CreateRowGroup();
        foreach (var (index, field) in fields.Index())
        {
            await (table.Columns[index].Type switch
            {
                "number" => group.WriteAsync<double>(field, Column<double?>(index)),
                "integer" => group.WriteAsync<long>(field, Column<long?>(index)),
                "boolean" => group.WriteAsync<bool>(field, Column<bool?>(index)),
                _ =>
                    group.WriteAsync(field, Array.ConvertAll(Column<string?>(index), text => text is "" ? null : text)),
            });
        }

        rows.Clear();
    }

    private T[] Column<T>(int index) => [.. rows.Select(row => (T)row[index]!)];
}
