using CardioMesh.Core.Gait;
using CardioMesh.Core.Results;

namespace CardioMesh.Formats.Channels;

/// <summary>A sleeping accelerometer writes zeros. Beside gravity those would look like 1 g of movement.</summary>
internal static class IdleAxes
{
    public static void Blank(List<ColumnMeaning> meanings, Notices warnings)
    {
        var sensors = meanings.Where(meaning => RawAxes.Channels.Contains(meaning.Channel))
            .GroupBy(meaning => (meaning.Column.Label.Source, meaning.Column.Times));
        foreach (var axes in sensors.Select(sensor => sensor.ToArray()).Where(axes => axes.Length == 3))
        {
            var (x, y, z) = (axes[0].Column.Values, axes[1].Column.Values, axes[2].Column.Values);

            // Where the device has removed gravity, zeros are stillness.
            var sizes = x.SortedSample(row => double.Hypot(double.Hypot(axes[0][row], axes[1][row]), axes[2][row]));
            var (rows, idle) = (sizes.Count > 0 && sizes[sizes.Count / 2] < 0.5 ? 0 : x.Length, 0);
            for (var row = 0; row < rows; row++)
            {
                if (x[row] == 0 && y[row] == 0 && z[row] == 0)
                {
                    x[row] = y[row] = z[row] = double.NaN;
                    idle++;
                }
            }

            if (idle > 0)
            {
                warnings.Note(
                    "ZEROS_AS_MISSING",
                    $"All three axes are 0 in {idle:N0} rows, as when a device sleeps. They are taken as missing.");
            }
        }
    }
}
