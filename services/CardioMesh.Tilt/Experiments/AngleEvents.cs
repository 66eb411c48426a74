using System.Text.RegularExpressions;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Models;
using CardioMesh.V1;

namespace CardioMesh.Tilt.Experiments;

/// <summary>The angle of a table that logs only when it moved.</summary>
internal static partial class AngleEvents
{
    /// <param name="events">For each tilt, the start and end of the way up, then of the way down.</param>
    /// <param name="angles">One for each tilt, or one for all.</param>
    public static Series ToAngle(IList<double> events, IList<double> angles)
    {
        var tilts = (events.Count + 3) / 4;
        if (angles.Count != 1 && angles.Count != tilts)
        {
            throw RefusalException.BadData(
                "BAD_EVENTS",
                $"The markers show {tilts} tilts, and `angles` has {angles.Count}. Give one angle, or one for each.");
        }

        var levels =
            events.Select((_, index) => index % 4 is 1 or 2 ? angles[Math.Min(index / 4, angles.Count - 1)] : 0);
        return new Series(TableInputs.Angle, "deg", [.. events], [.. levels]);
    }

    /// <summary>
    /// Reads labels such as "Start tilt up" and "End tilt down". A movement with no marker for its end takes the usual
    /// 20 s, or lasts until the next begins.
    /// </summary>
    public static List<double> FromMarkers(IEnumerable<Marker> markers)
    {
        var events = new List<double>();
        foreach (var marker in markers.OrderBy(marker => marker.Time))
        {
            SignalValidation.Check(marker);
            if (Movement().Match(marker.Label) is not { Success: true } match)
            {
                continue;
            }

            var (goesUp, isUp) = (match.Groups["up"].Success, events.Count % 4 == 2);
            if (Ending().IsMatch(marker.Label))
            {
                if (events.Count > 0 && goesUp == isUp)
                {
                    events[^1] = marker.Time;
                }
            }
            else if (goesUp != isUp)
            {
                if (events.Count > 0)
                {
                    events[^1] = Math.Min(events[^1], marker.Time);
                }

                events.AddRange([marker.Time, marker.Time + TiltProtocol.RampSeconds]);
            }
        }

        return events.Count > 0
            ? events
            : throw RefusalException.BadData(
                "NO_EVENTS", "`angles` was given, but no marker says 'tilt up'. Give the times with `events`.");
    }

    [GeneratedRegex(@"tilt[\s_-]*(back[\s_-]*)?((?<up>up)|dow|back)", RegexOptions.IgnoreCase)]
    private static partial Regex Movement();

    [GeneratedRegex(@"(?<![a-z])(end|conclu|finish|stop|complet|done)", RegexOptions.IgnoreCase)]
    private static partial Regex Ending();
}
