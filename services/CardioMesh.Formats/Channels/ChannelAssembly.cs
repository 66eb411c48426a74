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
        foreach (var meaning in ChannelNaming.Assign(recording, options.Maps))
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var signal = ToSignal(meaning, recording.Warnings);
            if (signal.Values.Count == 0)
            {
                recording.IgnoredColumns.Add(meaning.Column.Label.Text);
                continue;
            }

            SignalValidation.Check(signal);
            signals.Channels.Add(signal);
            origins[signal.QualifiedName()] = new(meaning.Column.Label.Text, meaning.Unit, meaning.UnitIsGuessed);
            recording.Warnings.AddRange(Doubts(meaning));
        }

        recording.Markers.ForEach(SignalValidation.Check);
        signals.Markers.AddRange(recording.Markers.OrderBy(marker => marker.Time));
        if (signals.Channels.Count + signals.Markers.Count == 0)
        {
            throw Unreadable.NoData(
                $"The file has times but no values. Check the export; its columns are: {Unreadable.List(recording.IgnoredColumns)}.");
        }

        return new FileContents(signals, recording.Format, recording.Warnings)
        {
            Layout = recording.Layout,
            StartClock = recording.StartClock is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            Origins = origins,
            IgnoredColumns = recording.IgnoredColumns,
        };
    }

    private static Signal ToSignal(ColumnMeaning meaning, List<string> warnings)
    {
        var (values, times) = (meaning.Column.Values, meaning.Column.Times);
        var (factor, zeroIsMissing) = (meaning.Factor, Magnitudes.ZeroIsMissing(meaning.Channel));
        var (count, zeros) = (0, 0);
        for (var row = 0; row < values.Length; row++)
        {
            zeros += zeroIsMissing && values[row] == 0 ? 1 : 0;
            count += double.IsNaN(values[row]) ? 0 : 1;
        }

        count -= zeros;
        var signal = new Signal
        {
            Name = meaning.Channel,
            Source = meaning.Column.Label.Source,
            Unit = Synonyms.UnitOf(meaning.Channel) ?? meaning.Unit,
            Regular = count == values.Length ? times.Regular?.Clone() : null,
        };
        signal.Values.Capacity = count;
        signal.Times.Capacity = signal.Regular is null ? count : 0;
        for (var row = 0; row < values.Length; row++)
        {
            var value = values[row];
            if (!double.IsNaN(value) && !(zeroIsMissing && value == 0))
            {
                signal.Values.Add(factor == 1 ? value : Units.Scale(value, factor));
                if (signal.Regular is null)
                {
                    signal.Times.Add(times[row]);
                }
            }
        }

        if (zeros > 0 && count > 0)
        {
            warnings.Add($"Column '{meaning.Column.Label.Text}' is 0 in {zeros:N0} of {zeros + count:N0} rows, taken as missing.");
        }

        return signal;
    }

    private static IEnumerable<string> Doubts(ColumnMeaning meaning)
    {
        if (meaning.Column.Values.Typical() * meaning.Factor is not { } median)
        {
            yield break;
        }

        var (label, channel) = (meaning.Column.Label, meaning.Channel);
        var remedy = $"--map \"{channel}={label.Name}:UNIT\"";
        if (meaning.UnitIsGuessed)
        {
            yield return $"Column '{label.Text}' has no unit, and is read as {channel} in {meaning.Unit}. If not, add {remedy}.";
        }

        if (!Magnitudes.IsPlausible(channel, median))
        {
            yield return $"Column '{label.Text}' gives a median {channel} of {median:G4} {Synonyms.UnitOf(channel)}, "
                + $"which is unlikely for a person. If its unit is wrong, add {remedy}.";
        }

        if (meaning.IsStpdVentilation)
        {
            yield return $"Column '{label.Text}' is at STPD, so ve is about 17% below the usual BTPS value.";
        }
    }
}
