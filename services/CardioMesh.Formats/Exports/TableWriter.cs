using System.Text;

namespace CardioMesh.Formats.Exports;

public enum TableFormat
{
    Csv,
    Parquet,
}

/// <summary>Writes one table to a stream, holding a bounded number of rows.</summary>
internal abstract class TableWriter
{
    public static TableWriter For(TableFormat format, TidyTable table, Stream stream) =>
        format == TableFormat.Csv ? new Csv(table, stream) : new ParquetTableWriter(table, stream);

    /// <param name="cells">By the column's type a string, a double, a long or a bool; or null.</param>
    public abstract ValueTask AddAsync(params object?[] cells);

    public abstract ValueTask CompleteAsync();

    private sealed class Csv : TableWriter
    {
        private const int ChunkLength = 1 << 15;

        private readonly StringBuilder chunk = new();
        private readonly CsvTable rows;
        private readonly Stream stream;

        public Csv(TidyTable table, Stream stream)
        {
            (rows, this.stream) = (new CsvTable(new StringWriter(chunk)), stream);
            rows.Row(table.Columns.Select(column => column.Name));
        }

        public override ValueTask AddAsync(params object?[] cells)
        {
            rows.Row(cells);
            return chunk.Length < ChunkLength ? ValueTask.CompletedTask : CompleteAsync();
        }

        public override async ValueTask CompleteAsync()
        {
            await stream.WriteAsync(Encoding.UTF8.GetBytes(chunk.ToString()));
            chunk.Clear();
        }
    }
}
