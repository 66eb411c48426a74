using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Gateway.Resources;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Corrections;

/// <summary>Checks what can be checked of a correction without the recording.</summary>
internal static class CorrectionDrafts
{
    public static Correction By(Caller caller, string reason)
    {
        RequestFields.CheckText(reason, "reason");
        return new() { Caller = caller.Id, Reason = reason };
    }

    /// <exception cref="RefusalException">No recording or subject could take the value.</exception>
    public static Correction By(Caller caller, string reason, Setting? after)
    {
        switch (after ?? new())
        {
            case { ValueCase: Setting.ValueOneofCase.None }:
                throw RefusalException.BadOption("correction.after", "The correction sets nothing. Give one value.");
            case { Attributes: not null }:
                throw RefusalException.BadOption("correction.after", "Change attributes with UpdateSubject.");
            case var setting when (setting.Excluded ?? setting.Included) is { } exclusion:
                Check(exclusion);
                break;
            case { ClockOffset: { } offset }:
                ResourceName.CheckId(offset.Source, "source");
                CheckSeconds(offset.Seconds, "clock_offset", "The clock offset");
                break;
            case { Retraction.Source: not "" and var source }:
                ResourceName.CheckId(source, "source");
                break;
            case { Options.Rule: not "" and var rule }:
                ResourceName.CheckId(rule, "rule");
                break;
        }

        return new(By(caller, reason)) { After = after };
    }

    private static void Check(Exclusion exclusion)
    {
        CheckSeconds(exclusion.From, "from", "The exclusion's start");
        CheckSeconds(exclusion.To, "to", "The exclusion's end");
        RequestFields.CheckText(exclusion.Channel, "channel");
        if (exclusion.To < exclusion.From)
        {
            throw RefusalException.BadOption(
                "to", "The exclusion ends before it starts. For a single sample, give its time twice.");
        }
    }

    private static void CheckSeconds(double seconds, string field, string what)
    {
        if (!SignalValidation.IsPlausibleTime(seconds))
        {
            throw RefusalException.BadOption(
                field, $"{what} is {seconds}. Give seconds within ±{SignalValidation.MaxSeconds:N0}.");
        }
    }
}
