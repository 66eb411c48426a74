using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Reports;

/// <summary>Finds the reporter of a response among this assembly's classes.</summary>
internal abstract class Reporter
{
    private static readonly Reporter[] All =
    [
        .. typeof(Reporter).Assembly.GetTypes()
            .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(Reporter)))
            .Select(type => (Reporter)Activator.CreateInstance(type)!),
    ];

    public static Reporter? For(IMessage response) => All.SingleOrDefault(reporter => reporter.Takes(response));

    public abstract Report Describe(IMessage response, SignalSet? signals);

    protected abstract bool Takes(IMessage response);
}

/// <summary>One analysis's figure, tables and methods paragraph. Deriving from this is all the registration.</summary>
internal abstract class Reporter<TResponse> : Reporter
    where TResponse : IMessage
{
    public sealed override Report Describe(IMessage response, SignalSet? signals) =>
        Describe((TResponse)response, signals);

    /// <summary>Leaves out the response's warnings, options and provenance, which are added for it.</summary>
    /// <param name="signals">The analysis's input. Null where only the stored response is at hand.</param>
    protected abstract Report Describe(TResponse response, SignalSet? signals);

    protected sealed override bool Takes(IMessage response) => response is TResponse;
}
