namespace CardioMesh.Storage.Databases;

/// <summary>
/// A statement that many callers run at about the same time, so that it is worth preparing once and sending together.
/// </summary>
/// <param name="Text">Its parameters are <c>$1</c>, <c>$2</c> and so on.</param>
/// <param name="Values">Only text may be null.</param>
internal readonly record struct Statement(string Text, params object?[] Values);
