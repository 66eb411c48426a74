namespace CardioMesh.Reports.Figures;

public enum Stroke
{
    Solid,
    Thin,
    Dashed,
    Dotted,
}

public enum Symbol
{
    Dot,
    SmallDot,
    Ring,
    Cross,
    Triangle,
    Square,
}
