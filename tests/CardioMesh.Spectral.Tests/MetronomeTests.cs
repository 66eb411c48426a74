using System.Runtime.InteropServices;
using CardioMesh.Formats;

namespace CardioMesh.Spectral.Tests;

public class MetronomeTests
{
    [Fact]
    public void The_clicks_in_the_file_give_each_units_cadence()
    {
        const string warmUpAndPeriod = "1221022200" + "10121120111002021221022200";
        using var file = new MemoryStream();
        var protocol = new ExerciseProtocol(Pseudorandom.Prts);
        CueTrack.Clicks(Metronome.Clicks(protocol), protocol.Duration).WriteWav(file);
        var bytes = file.ToArray();
        var rate = BitConverter.ToInt32(bytes, 24);
        var samples = MemoryMarshal.Cast<byte, short>(bytes.AsSpan(44)).ToArray();

        var loud = Enumerable.Range(0, samples.Length).Where(index => samples[index] > 5000).ToList();
        var clicks = loud.Where((index, i) => i == 0 || index - loud[i - 1] > rate / 10)
            .Select(index => (double)index / rate);
        var units = clicks.GroupBy(time => (int)(time / 30)).ToList();

        Assert.Equal(
            (bytes.Length - 8, 2 * 1080 * rate), (BitConverter.ToInt32(bytes, 4), BitConverter.ToInt32(bytes, 40)));
        Assert.Equal(36, units.Count);
        Assert.All(units, unit =>
        {
            var cadence = new[] { 105, 135, 75 }[warmUpAndPeriod[unit.Key] - '0'];
            Assert.Equal(cadence / 2.0, unit.Count(), tolerance: 0.5);
            Assert.Equal(cadence, 60 * (unit.Count() - 1) / (unit.Last() - unit.First()), tolerance: 0.01);
        });
    }

    [Fact]
    public void The_warm_up_of_a_prbs_begins_inside_a_unit()
    {
        ProtocolStep[] steps = [.. Prbs.Steps()];

        Assert.Equal([new(0, 20, 25, 0), new(20, 30, 100, 0)], steps[..2]);
        Assert.Equal((new ProtocolStep(200, 30, 100, 1), new ProtocolStep(1070, 30, 25, 2)), (steps[7], steps[^1]));
    }

    [Fact]
    public void Levels_that_make_no_protocol_are_refused()
    {
        Assert.Equal("BAD_OPTION", Reason(() => new ExerciseProtocol(Pseudorandom.Prts, [75, 105, 135])));
        Assert.Equal("BAD_OPTION", Reason(() => new ExerciseProtocol(Pseudorandom.Prbs, [25])));
        Assert.Equal("BAD_OPTION", Reason(() => Metronome.Clicks(new(Pseudorandom.Prbs, [60, 900]))));
    }
}
