namespace CardioMesh.Reports.Figures;

/// <summary>A colour from Okabe and Ito's palette, which stays distinct with any common colour blindness.</summary>
public enum Ink
{
    Blue = 0x0072B2,
    Vermilion = 0xD55E00,
    Green = 0x009E73,
    Purple = 0xCC79A7,
    Orange = 0xE69F00,
    Sky = 0x56B4E9,
    Black = 0x000000,

    /// <summary>For raw data and reference lines, behind what matters.</summary>
    Grey = 0x8C8C8C,
}

public static class Inks
{
    private static readonly Ink[] Order =
        [Ink.Blue, Ink.Vermilion, Ink.Green, Ink.Purple, Ink.Orange, Ink.Sky, Ink.Black];

    /// <summary>The colour for the series with this index, from 0. They repeat after seven.</summary>
    public static Ink At(int index) => Order[index % Order.Length];
}
