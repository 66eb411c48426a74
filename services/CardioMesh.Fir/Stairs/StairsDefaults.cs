using CardioMesh.Core;
using CardioMesh.V1;
using static CardioMesh.Fir.OptionChecks;

namespace CardioMesh.Fir.Stairs;

/// <summary>
/// Fills in the defaults of <see cref="StairsOptions"/>, and refuses options that no data could satisfy.
/// </summary>
public static class StairsDefaults
{
    private const double MinAge = 1, MaxAge = 120;

    /// <summary>A copy with every default set that does not depend on the subject.</summary>
    public static StairsOptions Complete(StairsOptions? given)
    {
        var options = given?.Clone() ?? new StairsOptions();
        options.Channel = options.Channel is "" ? "hr" : options.Channel;
        (options.Upper, options.Lower) = (options.HasUpper ? options.Upper : 80, options.HasLower ? options.Lower : 60);
        Within("age", options.HasAge, options.Age, MinAge, MaxAge);
        Within("max_hr", options.HasMaxHr, options.MaxHr, 60, 250);
        Within("upper", true, options.Upper, 10, 100);
        Within("lower", true, options.Lower, 5, options.Upper - 1);
        return options;
    }

    /// <summary>Also with the maximal heart rate.</summary>
    internal static StairsOptions Complete(StairsOptions? given, SubjectAttributes? subject)
    {
        var options = Complete(given);
        if (!options.HasMaxHr)
        {
            options.Age = (options.HasAge ? options.Age : subject?.Age) is >= MinAge and <= MaxAge and var age
                ? age
                : throw RefusalException.BadData(
                    "AGE_MISSING",
                    "The subject's age is not known, and the heart rate zone needs it. Give --age or --max-hr.");
            options.MaxHr = 205.8 - 0.685 * options.Age;
        }

        return options;
    }
}
