using System.IO.Compression;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Formats.Exports;

/// <summary>
/// One channel as a BIDS physio file: no header, a row for each point of its grid, and n/a in its gaps.
/// </summary>
internal sealed class PhysioFile : IDisposable
{
    // Of a step. Enough for times that were rounded to a millisecond, and far less than breaths or beats vary.
    private const double Tolerance = 0.1;

    private readonly SamplingGrid grid;
    private readonly double rate;
    private readonly DraftFile draft;
    private readonly StreamWriter writer;
    private readonly CsvTable table;
    private long rows;

    public PhysioFile(string path, SamplingGrid grid)
    {
        (this.grid, rate, draft) = (grid, grid.Rate, new DraftFile(path));
        writer = new StreamWriter(new GZipStream(draft.Stream, CompressionLevel.Optimal, leaveOpen: true));
        table = new CsvTable(writer);
    }

    public bool IsRegular { get; private set; } = true;

    public void Add(Signal signal)
    {
        for (var i = 0; i < signal.Values.Count && IsRegular; i++)
        {
            var position = (signal.TimeAt(i) - grid.Start) * rate;
            var row = Math.Round(position);
            IsRegular = Math.Abs(position - row) <= Tolerance && row >= rows && row <= 2 * grid.Count;
            for (; IsRegular && rows <= row; rows++)
            {
                table.Row(rows < row ? "n/a" : signal.Values[i]);
            }
        }
    }

    public void Publish()
    {
        writer.Dispose();
        draft.Publish();
    }

    public void Dispose()
    {
        using (draft)
        {
            writer.Dispose();
        }
    }
}
