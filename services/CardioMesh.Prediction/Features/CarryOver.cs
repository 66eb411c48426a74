using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.Collections;

namespace CardioMesh.Prediction.Features;

/// <summary>Reads and changes a <see cref="Vo2State"/>, which comes from the caller and so is checked.</summary>
internal static class CarryOver
{
    private const int Version = 1;
    private const long MaxRow = 1L << 40;

    public static Vo2State Fresh() => new() { Version = Version };

    public static Vo2State Parse(ByteString bytes)
    {
        try
        {
            var state = bytes.IsEmpty ? Fresh() : Vo2State.Parser.ParseFrom(bytes);
            return state is { Version: Version, LastRow: > -MaxRow and < MaxRow } && state.Channels.All(IsSound)
                ? state
                : throw Foreign();
        }
        catch (InvalidProtocolBufferException)
        {
            throw Foreign();
        }
    }

    public static RefusalException Foreign() =>
        RefusalException.BadData(
            "BAD_STATE", "The carry-over state is damaged, or another model's. Pass the previous step's, unchanged.");

    public static Vo2PendingChannel? Pending(this Vo2State state, string name) =>
        state.Channels.FirstOrDefault(channel => channel.Name == name);

    public static void DropFirst(this Vo2PendingChannel channel, int count)
    {
        if (count > 0)
        {
            channel.Rows.Replace([.. channel.Rows.Skip(count)]);
            channel.Sums.Replace([.. channel.Sums.Skip(count)]);
            channel.Counts.Replace([.. channel.Counts.Skip(count)]);
        }
    }

    /// <summary>A copy of a memory of known size, all zeros at first.</summary>
    public static double[] Recall(this RepeatedField<double> memory, int size) =>
        memory.Count == 0 ? new double[size] : memory.Count == size ? [.. memory] : throw Foreign();

    public static void Replace<T>(this RepeatedField<T> field, T[] values)
    {
        field.Clear();
        field.AddRange(values);
    }

    private static bool IsSound(Vo2PendingChannel channel) =>
        channel.Rows.Count > 0
        && channel.Sums.Count == channel.Rows.Count
        && channel.Counts.Count == channel.Rows.Count
        && channel.Rows.All(row => row is > -MaxRow and < MaxRow);
}
