using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Reading;

/// <summary>
/// The part of a recording that one rule reads, as far as its extents tell. Times are on the recording's clock.
/// </summary>
/// <param name="MeasuredOnly">Whether it leaves out what live rules derive, as a live rule itself does.</param>
public sealed record RuleInput(ChannelNeeds Needs, bool MeasuredOnly = false)
{
    /// <summary>Whether any of the source would be read, were it not retracted.</summary>
    internal bool Concerns(Source source) =>
        IsEligible(source)
        && (ReadsMarkersOf(source) || source.Channels.Any(extent => Needs.Includes(source.Id, extent.Name)));

    internal bool Concerns(Exclusion exclusion) =>
        exclusion.Channel is "" || Needs.All.Any(name => BareName(name) == BareName(exclusion.Channel));

    internal bool ReadsMarkersOf(Source source) =>
        Needs.Markers && (source.MarkerCount > 0 || !source.HasMarkerCount);

    /// <summary>The names, as the rule gives them, of the channels that the recording has.</summary>
    internal IEnumerable<string> Present(Recording recording) =>
        Needs.All.Where(name => Extents(recording, name).Count > 0);

    internal List<(Source Source, ChannelExtent Extent)> Extents(Recording recording, string name)
    {
        // Loops, here and below, because this runs for every batch or live step.
        var found = new List<(Source, ChannelExtent)>(1);
        for (var i = 0; i < recording.Sources.Count; i++)
        {
            var source = recording.Sources[i];
            for (var (channel, count) = (0, ReadableChannelsOf(source)); channel < count; channel++)
            {
                if (ChannelSelection.Selects(name, source.Id, source.Channels[channel].Name))
                {
                    found.Add((source, source.Channels[channel]));
                }
            }
        }

        return found;
    }

    internal IEnumerable<(double From, double To)> StretchesOf(Recording recording, IEnumerable<string> names) =>
        from found in names.SelectMany(name => Extents(recording, name))
        from stretch in found.Extent.Stretches
        orderby stretch.From + found.Source.ClockOffset
        select (stretch.From + found.Source.ClockOffset, stretch.To + found.Source.ClockOffset);

    /// <summary>The time that every required channel has reached.</summary>
    internal double CommonReach(Recording recording)
    {
        var reach = Needs.Required.Count > 0 ? double.PositiveInfinity : double.NegativeInfinity;
        for (var i = 0; i < Needs.Required.Count; i++)
        {
            reach = Math.Min(reach, Reach(recording, Needs.Required[i]));
        }

        return reach;
    }

    /// <summary>The time that any channel has reached. Only strays lie beyond it.</summary>
    internal double FurthestReach(Recording recording) =>
        Needs.All.Select(name => Reach(recording, name)).DefaultIfEmpty(double.NegativeInfinity).Max();

    internal double? FirstStray(Recording recording)
    {
        var reach = FurthestReach(recording);
        return StretchesOf(recording, Needs.All).Where(one => one.From > reach).Min(one => (double?)one.From);
    }

    /// <summary>The times that it reads of a source's batch. The earliest is infinite if it reads none.</summary>
    internal (double Earliest, double Latest) TimesIn(Batch batch, Source source)
    {
        var (earliest, latest) = (double.PositiveInfinity, double.NegativeInfinity);
        if (source.Retracted || !IsEligible(source))
        {
            return (earliest, latest);
        }

        var shifted = batch.WithSegmentOffsets(source.SegmentOffsets);
        for (var channel = 0; channel < shifted.Channels.Count; channel++)
        {
            var signal = shifted.Channels[channel];
            var count = Needs.Includes(source.Id, signal.Name) ? signal.Values.Count : 0;
            for (var i = 0; i < count; i++)
            {
                Include(signal.TimeAt(i));
            }
        }

        for (var i = 0; Needs.Markers && i < shifted.Markers.Count; i++)
        {
            Include(shifted.Markers[i].Time);
        }

        return (earliest + source.ClockOffset, latest + source.ClockOffset);

        void Include(double time) => (earliest, latest) = (Math.Min(earliest, time), Math.Max(latest, time));
    }

    /// <summary>
    /// Whether a batch has samples of a required channel from before the latest that the recording had.
    /// </summary>
    internal bool FillsIn(Batch batch, Source source, Recording before) =>
        Needs.Required.Any(name =>
            new RuleInput(new ChannelNeeds([name], [])).TimesIn(batch, source).Earliest < Reach(before, name));

    private static string BareName(string channel) => channel[(channel.LastIndexOf('/') + 1)..];

    private bool IsEligible(Source source) => !(MeasuredOnly && LiveProgress.IsDerived(source.Id));

    private int ReadableChannelsOf(Source source) =>
        !source.Retracted && IsEligible(source) ? source.Channels.Count : 0;

    private double Reach(Recording recording, string name)
    {
        var reach = double.NegativeInfinity;
        for (var i = 0; i < recording.Sources.Count; i++)
        {
            var source = recording.Sources[i];
            for (var (channel, count) = (0, ReadableChannelsOf(source)); channel < count; channel++)
            {
                if (ChannelSelection.Selects(name, source.Id, source.Channels[channel].Name))
                {
                    reach = Math.Max(reach, source.Channels[channel].Reach() + source.ClockOffset);
                }
            }
        }

        return reach;
    }
}
