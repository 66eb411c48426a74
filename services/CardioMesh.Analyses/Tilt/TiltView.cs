using CardioMesh.V1;

namespace CardioMesh.Analyses.Tilt;

/// <summary>Tilt-table results for a spreadsheet.</summary>
internal static class TiltView
{
    /// <summary>The gain's unit has a column of its own, because the rows' outputs differ.</summary>
    public static ResultRow Row(TiltModel model) => new()
    {
        { "input", model.Input },
        { "output", model.Output },
        { "angle (deg)", model.HasAngle ? model.Angle : null },
        { "sigmoid", model.Sigmoid },
        { "structure", model.Structure },
        { "na", model.A.Count },
        { "nb", model.B.Count },
        { "gain", new Estimate(model.Gain) { Unit = "" } },
        { "gain_unit", model.Gain.Unit },
        { "responds", model.Responds },
        { "offset", model.Offset },
        { "delay (s)", model.Delay },
        { "time_constant (s)", model.HasTimeConstant ? model.TimeConstant : null },
        { "settling_time (s)", model.HasSettlingTime ? model.SettlingTime : null },
        { "sdnr", model.HasSdnr ? model.Sdnr : null },
        { "test_r2", model.HasTestR2 ? model.TestR2 : null },
        { "flags", string.Join(' ', model.Flags) },
    };

    public static ResultRow Row(Beat beat) => new()
    {
        { "time (s)", beat.Time },
        { "hr (bpm)", beat is { Good: true, HasHr: true } ? beat.Hr : null },
        { "sbp (mmHg)", beat.Good ? beat.Systolic : null },
        { "dbp (mmHg)", beat.Good ? beat.Diastolic : null },
        { "quality", beat.Quality },
    };
}
