using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace CardioMesh.Core;

/// <summary>
/// Input that CardioMesh turns down on purpose. The message names the cause and the remedy, and is shown to the caller
/// as it is. Any other exception is a fault of the program or the machine.
/// </summary>
public sealed class RefusalException(StatusCode code, string reason, string message) : Exception(message)
{
    /// <summary>The reason of every refusal that the command line treats as bad usage.</summary>
    public const string BadOptionReason = "BAD_OPTION";

    /// <summary>The reason of a call that was turned away only for now, and is worth repeating.</summary>
    public const string BusyReason = "BUSY";

    // A status travels in headers, several times over, and clients limit their size.
    private const int MaxStatusMessageLength = 1000;

    public StatusCode Code { get; } = code;

    /// <summary>A lasting name for the cause, in UPPER_SNAKE_CASE, for programs to act on.</summary>
    public string Reason { get; } = reason;

    /// <summary>The request field at fault, where there is one.</summary>
    public string? Field { get; private init; }

    /// <summary>The data cannot give an answer.</summary>
    public static RefusalException BadData(string reason, string message) =>
        new(StatusCode.InvalidArgument, reason, message);

    /// <summary>An option is wrong whatever the data.</summary>
    public static RefusalException BadOption(string field, string message) =>
        new(StatusCode.InvalidArgument, BadOptionReason, message) { Field = field };

    /// <param name="what">
    /// The start of a sentence that gives the size found, such as "The file has 300 channels".
    /// </param>
    /// <param name="limit">The name of the property of <see cref="Limits"/>.</param>
    public static RefusalException OverLimit(string what, string limit, long allowed) =>
        new(
            StatusCode.ResourceExhausted,
            "LIMIT_EXCEEDED",
            $"{what}, over the limit of {allowed:N0}. Use less, or raise CARDIOMESH_Limits__{limit}.");

    public static RefusalException NotFound(string name) =>
        new(StatusCode.NotFound, "NOT_FOUND", $"{name} does not exist. Check the name, or create it first.");

    /// <summary>The request is well formed, but does not fit how things stand.</summary>
    public static RefusalException Conflict(string reason, string message) =>
        new(StatusCode.FailedPrecondition, reason, message);

    public static RefusalException Withdrawn(ResourceName subject) =>
        Conflict("SUBJECT_WITHDRAWN", $"{subject} has withdrawn, and takes no more data. Stop sending it.");

    public static RefusalException Retracted(ResourceName recording) =>
        Conflict("RECORDING_RETRACTED", $"{recording} has been retracted. Leave it out, or undo that correction.");

    /// <summary>Stands for a crash of an analysis, where its failure must be told like any other.</summary>
    public static RefusalException Fault(string detail) =>
        new(StatusCode.Internal, "ANALYSIS_FAILED", $"The analysis failed unexpectedly: {detail}");

    public RefusalException WithMessage(string text) => new(Code, Reason, text) { Field = Field };

    public Refusal ToRefusal() => new() { Code = (int)Code, Reason = Reason, Message = Message };

    /// <summary>The status of a failed call, with the details that Google's API guide asks for.</summary>
    public Google.Rpc.Status ToStatus()
    {
        var message = Message.Length <= MaxStatusMessageLength ? Message : $"{Message[..MaxStatusMessageLength]}...";
        var status = new Google.Rpc.Status { Code = (int)Code, Message = message };
        status.Details.Add(Any.Pack(new ErrorInfo { Reason = Reason, Domain = "cardiomesh" }));
        if (Field is not null)
        {
            var violation = new BadRequest.Types.FieldViolation { Field = Field, Description = message };
            status.Details.Add(Any.Pack(new BadRequest { FieldViolations = { violation } }));
        }

        return status;
    }

    public static RefusalException From(Refusal refusal) =>
        new((StatusCode)refusal.Code, refusal.Reason, refusal.Message);
}
