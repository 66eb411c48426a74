using CardioMesh.V1;

namespace CardioMesh.Core.Signals;

/// <summary>Reads a <see cref="Signal"/> the same way whether it is regular or not.</summary>
public static class SignalExtensions
{
    public static double TimeAt(this Signal signal, int index) =>
        signal.Regular is { } regular ? regular.TimeAt(index) : signal.Times[index];

    public static double TimeAt(this RegularTimes regular, int index) => regular.Start + index / regular.Rate;

    /// <summary>The unit given, or else the standard one.</summary>
    public static string EffectiveUnit(this Signal signal) =>
        signal.Unit.Length > 0 ? signal.Unit : StandardChannels.UnitOf(signal.Name) ?? "";

    /// <summary>The name that tells it from another source's channel, such as <c>watch/hr</c>.</summary>
    public static string QualifiedName(this Signal signal) =>
        signal.Source.Length > 0 ? $"{signal.Source}/{signal.Name}" : signal.Name;

    public static Signal ToSignal(this Series series) =>
        new() { Name = series.Name, Unit = series.Unit, Times = { series.Times }, Values = { series.Values } };
}
