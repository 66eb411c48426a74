using CardioMesh.V1;

namespace CardioMesh.Formats.Channels;

/// <summary>The seconds at which the rows of one or more columns were measured.</summary>
internal sealed class TimeAxis
{
    private readonly SampleBuffer? times;

    public TimeAxis(double start, double rate) => Regular = new RegularTimes { Start = start, Rate = rate };

    public TimeAxis(SampleBuffer times)
    {
        Regular = ExactRate(times) is { } rate ? new RegularTimes { Start = times[0], Rate = rate } : null;
        this.times = Regular is null ? times : null;
    }

    /// <summary>A start and a rate that give every time to the last bit, where there are such.</summary>
    public RegularTimes? Regular { get; }

    public double this[int row] => times?[row] ?? Regular!.Start + row / Regular.Rate;

    private static double? ExactRate(SampleBuffer times)
    {
        const int MinRows = 3;
        var step = (times[Math.Max(times.Length - 1, 0)] - times[0]) / (times.Length - 1);
        if (times.Length < MinRows || !(step > 1e-9))
        {
            return null;
        }

        return Array.Find([Math.Round(1 / step, 6), 1 / Math.Round(step, 9)], rate => Gives(times, rate)) is > 0 and var exact
            ? exact
            : null;
    }

    private static bool Gives(SampleBuffer times, double rate)
    {
        var start = times[0];
        for (var row = 0; row < times.Length; row++)
        {
            if (times[row] != start + row / rate)
            {
                return false;
            }
        }

        return true;
    }
}
