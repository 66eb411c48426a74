using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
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

    public TimeAxis Later(double seconds)
    {
        if (times is null)
        {
            return new(Math.Round(Regular!.Start + seconds, 9), Regular.Rate);
        }

        var later = new SampleBuffer();
        for (var row = 0; row < times.Length; row++)
        {
            later.Add(Math.Round(times[row] + seconds, 9));
        }

        return new(later);
    }

    /// <summary>Refuses absurd times, and warns of a clock that jumps back.</summary>
    /// <param name="placeOf">Says where a row is in the file, as the start of a sentence.</param>
    public void Check(int rows, Func<int, string> placeOf, Notices warnings)
    {
        var (jumps, firstJump, previous) = (0, 0, double.NegativeInfinity);

        // Regular times only rise, so their two ends tell all.
        var stride = Regular is null ? 1 : Math.Max(rows - 1, 1);
        for (var row = 0; row < rows; row += stride)
        {
            var time = this[row];
            if (!SignalValidation.IsPlausibleTime(time))
            {
                throw RefusalException.BadData(
                    "ABSURD_TIME",
                    $"{placeOf(row)} is at {time:G6} s, years from the start. Check its time and the unit.");
            }

            firstJump = time < previous && jumps++ == 0 ? row : firstJump;
            previous = time;
        }

        if (jumps > 0)
        {
            warnings.Note(
                "CLOCK_JUMP",
                $"{placeOf(firstJump)}: time jumps back from {this[firstJump - 1]} s to {this[firstJump]} s. "
                + $"The samples are in {jumps + 1:N0} segments, which analyses put in order of time.");
        }
    }

    private static double? ExactRate(SampleBuffer times)
    {
        const int MinRows = 3;
        var step = (times[Math.Max(times.Length - 1, 0)] - times[0]) / (times.Length - 1);
        if (times.Length < MinRows || !(step > 1e-9))
        {
            return null;
        }

        double[] rates = [Math.Round(1 / step, 6), 1 / Math.Round(step, 9)];
        return Array.Find(rates, rate => Gives(times, rate)) is > 0 and var exact ? exact : null;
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
