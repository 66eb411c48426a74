using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Formats.Channels;

/// <summary>The last step for every format: from named columns to valid channels in standard units.</summary>
internal static class ChannelAssembly
{
    public static FileContents Assemble(RawRecording recording, ReadOptions options)
    {
        options.Limits.CheckChannels(recording.Columns.Count);
        var signals = new SignalSet { Subject = recording.Subject.CalculateSize() > 0 ? recording.Subject : null };
        var origins = new Dictionary<string, ChannelOrigin>();
        var meanings = ChannelNaming.Assign(recording, options.Maps);
        IdleAxes.Blank(meanings, recording.Warnings);
        foreach (var meaning in meanings.Concat(DerivedColumns.Of(meanings, recording, options.IsGrowing)))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var header = meaning.Column.Label.Text;
            var deviceWritesZero = recording.Device?.ZeroIsMissing.Contains(meaning.Channel) == true;
            var zeros = deviceWritesZero || Magnitudes.ZeroIsMissing(meaning.Channel)
                ? meaning.Column.Values.RemoveZeros()
                : 0;
            var signal = ToSignal(meaning);
            if (signal.Values.Count == 0)
            {
                recording.IgnoredColumns.Add(header);
                if (deviceWritesZero && zeros > 0)
                {
                    recording.Warnings.Note("ZEROS_AS_MISSING", $"Column '{header}' is all 0, and is left out.");
                }

                continue;
            }

            SignalValidation.Check(signal);
            signals.Channels.Add(signal);
            origins[signal.QualifiedName()] = new(header, meaning.Unit, meaning.UnitIsGuessed);
            Warn(meaning, zeros, signal.Values.Count, recording.Warnings);
        }

        foreach (var signal in options.AddsGait ? GaitReduction.MissingFrom(signals, options) : [])
        {
            signals.Channels.Add(signal);
            origins[signal.Name] = new("the raw axes", signal.Unit, UnitIsGuessed: false);
        }

        recording.Markers.ForEach(SignalValidation.Check);
        signals.Markers.AddRange(recording.Markers.OrderBy(marker => marker.Time));
        if (signals.Channels.Count + signals.Markers.Count == 0)
        {
            throw Unreadable.NoData(
                "The file has times but no values. Check the export; its columns are: "
                + $"{Unreadable.List(recording.IgnoredColumns)}.");
        }

        return new FileContents(signals, recording.Format, recording.Warnings)
        {
            Layout = recording.Layout,
            StartClock = recording.StartClock is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            Origins = origins,
            IgnoredColumns = recording.IgnoredColumns,
        };
    }

    private static Signal ToSignal(ColumnMeaning meaning)
    {
        var (values, times, factor) = (meaning.Column.Values, meaning.Column.Times, meaning.Factor);
        var (count, end) = values.Extent();
        var regular = count == end ? times.Regular?.Clone() : null;
        var signal = new Signal
        {
            Name = meaning.Channel,
            Source = meaning.Column.Label.Source,
            Unit = meaning.ChannelUnit,
            Regular = regular,
            Values = { Capacity = count },
            Times = { Capacity = regular is null ? count : 0 },
        };
        foreach (var (start, chunk) in values.Chunks)
        {
            for (var offset = 0; offset < chunk.Length; offset++)
            {
                if (double.IsNaN(chunk[offset]))
                {
                    continue;
                }

                signal.Values.Add(factor == 1 ? chunk[offset] : Units.Scale(chunk[offset], factor));
                if (regular is null)
                {
                    signal.Times.Add(times[start + offset]);
                }
            }
        }

        return signal;
    }

    private static void Warn(ColumnMeaning meaning, int zeros, int samples, Notices warnings)
    {
        if (meaning.Column.Values.Typical() * meaning.Factor is not { } median)
        {
            return;
        }

        var (column, channel) = ($"Column '{meaning.Column.Label.Text}'", meaning.Channel);
        var remedy = $"add --map \"{channel}={meaning.Column.Label.Name}:UNIT\"";
        if (zeros > 0)
        {
            warnings.Note(
                "ZEROS_AS_MISSING",
                $"{column} is 0 in {zeros:N0} of {zeros + samples:N0} rows, taken as missing.");
        }

        if (meaning.UnitIsGuessed)
        {
            warnings.Note(
                "UNIT_GUESSED",
                $"{column} has no unit, and is read as {channel} in {meaning.Unit}. If not, {remedy}.");
        }

        if (meaning.IsStandard && !Magnitudes.IsPlausible(channel, median))
        {
            warnings.Check(
                "IMPLAUSIBLE_VALUES",
                $"{column} gives a median {channel} of {median:G4} {Synonyms.UnitOf(channel)}, "
                + $"which is unlikely for a person. If its unit is wrong, {remedy}.");
        }

        if (meaning.IsStpdVentilation)
        {
            warnings.Note(
                "VENTILATION_AT_STPD",
                $"{column} is at STPD, so ve is about 17% below the usual BTPS value.");
        }
    }
}
